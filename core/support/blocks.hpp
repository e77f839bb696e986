// Parallel passes over long arrays. No result depends on the threads.
#pragma once

#include <atomic>
#include <numeric>
#include <span>
#include <vector>

#include "core/support/cache.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

/// Items to a task, for loops that take a few nanoseconds an item: some tens of microseconds.
inline constexpr std::size_t light_block = 8'192;

/// Runs `body(i)` for each i below a count, a block to a task.
template <class Body>
void for_each_index(const Loop& loop, std::size_t count, const Body& body) {
  for_blocks(loop, count, light_block, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) body(i);
  });
}

/// Sums `term(i)`, in an order that does not depend on the threads.
template <class Sum, class Term>
Sum sum_over(const Loop& loop, std::size_t count, const Term& term) {
  std::vector<Sum> sums(block_count(count, light_block));
  for_blocks(loop, count, light_block, [&](std::size_t begin, std::size_t end) {
    Sum sum{};
    for (std::size_t i = begin; i < end; ++i) sum += term(i);
    sums[begin / light_block] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), Sum{});
}

/// Lets the tasks touch new memory first, which takes far longer than filling it.
inline void touch_pages(const Loop& loop, void* start, std::size_t bytes) {
  for_blocks(loop, bytes, huge_page, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; i += small_page) static_cast<char*>(start)[i] = 0;
  });
}

template <class T, class Allocator>
void resize_in_parallel(const Loop& loop, std::vector<T, Allocator>& vector, std::size_t size) {
  const bool fresh = size > vector.capacity();
  reserve_huge(vector, size);
  if (fresh) touch_pages(loop, vector.data() + vector.size(), (size - vector.size()) * sizeof(T));
  vector.resize(size);
}

template <class T>
void concatenate(const Loop& loop, const std::vector<std::vector<T>>& parts, std::vector<T>& all) {
  std::vector<std::size_t> starts{0};
  for (const std::vector<T>& part : parts) starts.push_back(starts.back() + part.size());
  resize_in_parallel(loop, all, starts.back());
  const auto copy = [&](std::size_t i) {
    std::copy(parts[i].begin(), parts[i].end(), all.data() + starts[i]);
  };
  all.size() > light_block ? loop(parts.size(), copy) : serial_loop(parts.size(), copy);
}

/// All that `emit(i, out)` appends for each i below a count, in the order of i.
template <class T, class Emit>
std::vector<T> collect(const Loop& loop, std::size_t count, const Emit& emit) {
  std::vector<std::vector<T>> parts(block_count(count, light_block));
  for_blocks(loop, count, light_block, [&](std::size_t begin, std::size_t end) {
    std::vector<T> part;
    part.reserve((end - begin) / 4);
    for (std::size_t i = begin; i < end; ++i) emit(i, part);
    parts[begin / light_block] = std::move(part);
  });
  std::vector<T> all;
  concatenate(loop, parts, all);
  return all;
}

/// Lowers a value that other tasks may lower too, and returns what it was.
template <class T>
T lower_atomically(T& target, T value) {
  const std::atomic_ref shared(target);
  T old = shared.load(std::memory_order_relaxed);
  while (value < old && !shared.compare_exchange_weak(old, value, std::memory_order_relaxed)) {
  }
  return old;
}

}  // namespace stabletree
