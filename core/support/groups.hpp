#pragma once

#include <bit>
#include <utility>

#include "core/support/blocks.hpp"

namespace stabletree {

/// A list of values for each key, laid end to end.
template <class Value>
struct Groups {
  Buffer<std::uint32_t> start = Buffer<std::uint32_t>(1, 0);
  Buffer<Value> values{};

  std::size_t key_count() const { return start.size() - 1; }
  std::span<const Value> operator[](std::size_t key) const {
    return {values.data() + start[key], values.data() + start[key + 1]};
  }
  std::span<Value> operator[](std::size_t key) {
    return {values.data() + start[key], values.data() + start[key + 1]};
  }
};

/// For each key below a count, the list that `emit(key, out)` appends.
template <class Value, class Emit>
Groups<Value> list_for_each(const Loop& loop, std::size_t key_count, const Emit& emit) {
  constexpr std::size_t block = light_block / 8;
  Groups<Value> groups{Buffer<std::uint32_t>(key_count + 1)};
  std::vector<std::vector<Value>> parts(block_count(key_count, block));
  for_blocks(loop, key_count, block, [&](std::size_t begin, std::size_t end) {
    std::vector<Value> part;
    for (std::size_t key = begin; key < end; ++key) {
      groups.start[key] = static_cast<std::uint32_t>(part.size());
      emit(key, part);
    }
    parts[begin / block] = std::move(part);
  });
  std::vector<std::uint32_t> firsts{0};
  for (const auto& part : parts) firsts.push_back(firsts.back() + static_cast<std::uint32_t>(part.size()));
  groups.values.resize(groups.start.back() = firsts.back());
  for_blocks(loop, key_count, block, [&](std::size_t begin, std::size_t end) {
    for (std::size_t key = begin; key < end; ++key) groups.start[key] += firsts[begin / block];
    std::ranges::copy(std::exchange(parts[begin / block], {}), groups.values.data() + firsts[begin / block]);
  });
  return groups;
}

/// Groups what `emit(i, put)` hands to `put(key, value)` for each i below a count, in the order of i. It is a
/// counting sort in two parallel passes: into buckets of keys that fit the cache, and then within each
/// bucket.
template <class Value, class Emit>
Groups<Value> group_by(const Loop& loop, std::size_t count, std::size_t key_count, const Emit& emit) {
  struct Entry {
    std::uint32_t key;
    Value value;
  };
  // At most 2^9 buckets, as many streams as a core writes at full speed; and tasks that repay a row of
  // counters, of which the serial sums below have at most 2^9 too.
  constexpr unsigned bucket_bits = 9;
  const unsigned wanted_bits =
      std::min<unsigned>(std::bit_width((count + key_count) / light_block), bucket_bits);
  const unsigned shift = std::max<unsigned>(std::bit_width(key_count), wanted_bits) - wanted_bits;
  const std::size_t buckets = (key_count >> shift) + 1;
  const std::size_t block = std::max(2 * light_block, count >> bucket_bits);
  std::vector<std::vector<std::uint32_t>> places(block_count(count, block));
  for_blocks(loop, count, block, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t>& sizes = places[begin / block];
    sizes.resize(buckets);
    for (std::size_t i = begin; i < end; ++i)
      emit(i, [&](std::uint32_t key, Value) { ++sizes[key >> shift]; });
  });
  std::vector<std::uint32_t> bucket_start(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    std::uint32_t place = bucket_start[bucket];
    for (auto& sizes : places) place += std::exchange(sizes[bucket], place);
    bucket_start[bucket + 1] = place;
  }
  Buffer<Entry> entries(bucket_start.back());
  touch_pages(loop, entries.data(),
              entries.size() * sizeof(Entry));  // or the first task would touch them all
  for_blocks(loop, count, block, [&](std::size_t begin, std::size_t end) {
    std::uint32_t* const place = places[begin / block].data();
    for (std::size_t i = begin; i < end; ++i)
      emit(i, [&](std::uint32_t key, Value value) { entries[place[key >> shift]++] = {key, value}; });
  });

  Groups<Value> groups{Buffer<std::uint32_t>(key_count + 1), Buffer<Value>(entries.size())};
  groups.start.back() = bucket_start.back();
  loop(buckets, [&](std::size_t bucket) {
    const std::size_t first = bucket << shift;
    const std::span mine(entries.data() + bucket_start[bucket], entries.data() + bucket_start[bucket + 1]);
    std::vector<std::uint32_t> next(std::min(key_count - first, std::size_t{1} << shift));
    for (const Entry& entry : mine) ++next[entry.key - first];
    std::exclusive_scan(next.begin(), next.end(), groups.start.data() + first, bucket_start[bucket]);
    std::copy_n(groups.start.data() + first, next.size(), next.begin());
    for (const Entry& entry : mine) groups.values[next[entry.key - first]++] = entry.value;
  });
  return groups;
}

}  // namespace stabletree
