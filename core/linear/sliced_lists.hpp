#pragma once

#include <algorithm>
#include <array>

#include "core/linear/floats.hpp"
#include "core/support/groups.hpp"

namespace stabletree {

/// Short lists laid out for vector loops (the sliced ELLPACK format). Eight lists make a slice, which is
/// stored one entry of each at a time, and padded to its longest list. Lists of like length should stand
/// together.
class SlicedLists {
 public:
  static constexpr std::size_t lanes = 8;
  using Entries = std::array<std::uint32_t, lanes>;

  SlicedLists() = default;

  /// `size_of(list)` is the length of a list, and `fill(list, put)` hands its entries to `put`.
  template <class Size, class Fill>
  SlicedLists(const Loop& loop, std::size_t count, std::uint32_t padding, const Size& size_of,
              const Fill& fill) {
    const std::size_t slices = block_count(count, lanes);
    rows_.start.resize(slices + 1);
    for_each_index(loop, slices, [&](std::size_t slice) {
      std::uint32_t longest = 0;
      for (std::size_t list = slice * lanes; list < std::min(count, (slice + 1) * lanes); ++list)
        longest = std::max<std::uint32_t>(longest, size_of(list));
      rows_.start[slice + 1] = longest;
    });
    std::partial_sum(rows_.start.begin(), rows_.start.end(), rows_.start.begin());
    rows_.values.resize(rows_.start.back());
    for_blocks(loop, slices, light_block / lanes / 4, [&](std::size_t begin, std::size_t end) {
      for (std::size_t slice = begin; slice < end; ++slice) {
        for (Entries& row : rows_[slice]) row.fill(padding);
        for (std::size_t list = slice * lanes; list < std::min(count, (slice + 1) * lanes); ++list) {
          Entries* row = rows_[slice].data();
          fill(list, [&](std::uint32_t entry) { (*row++)[list % lanes] = entry; });
        }
      }
    });
  }

  /// Maps every entry. In a pass of its own, the cache misses overlap.
  template <class Map>
  void rename(const Loop& loop, const Map& map) {
    for_each_index(loop, row_count(), [&](std::size_t row) {
      for (std::uint32_t& entry : rows_.values[row]) entry = map(entry);
    });
  }

  std::size_t slice_count() const { return rows_.key_count(); }
  std::size_t row_count() const { return rows_.values.size(); }
  /// A slice has the rows from its first to the next one's.
  std::size_t first_row(std::size_t slice) const { return rows_.start[slice]; }
  const Entries& row(std::size_t index) const { return rows_.values[index]; }

  /// For each list of a slice, the sum of the values that it names.
  [[gnu::always_inline]] Floats sums(std::size_t slice, const float* values) const {
    Floats sum{};
    for (const Entries& entries : rows_[slice]) sum += gather(values, entries.data());
    return sum;
  }

 private:
  Groups<Entries> rows_;
};

/// An order in which items of like length stand together, each near its own place.
template <class Size>
Buffer<std::uint32_t> order_by_length(const Loop& loop, std::size_t count, const Size& size_of) {
  constexpr std::size_t window = 2'048;
  constexpr std::uint32_t longest = 255;
  Buffer<std::uint32_t> order(count);
  for_blocks(loop, count, window, [&](std::size_t begin, std::size_t end) {
    std::array<std::uint32_t, longest + 1> next{};
    for (std::size_t i = begin; i < end; ++i) ++next[std::min<std::uint32_t>(size_of(i), longest)];
    auto place = static_cast<std::uint32_t>(begin);
    for (std::uint32_t& size : next) place += std::exchange(size, place);
    for (std::size_t i = begin; i < end; ++i)
      order[next[std::min<std::uint32_t>(size_of(i), longest)]++] = static_cast<std::uint32_t>(i);
  });
  return order;
}

}  // namespace stabletree
