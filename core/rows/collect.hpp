#pragma once

#include "core/rows/rows.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

/// Separates in parallel. `find(begin, end, found)` looks from a block of sources and returns the steps that
/// it took. The rows are added in the order of the blocks, so they do not depend on the threads. Returns the
/// steps.
template <class Find>
std::size_t collect_rows(const Loop& loop, std::size_t sources, std::size_t block_size, Rows& rows,
                         const Find& find) {
  if (sources <= block_size) return find(0, sources, rows);
  std::vector<std::pair<Rows, std::size_t>> blocks(block_count(sources, block_size));
  for_blocks(loop, sources, block_size, [&](std::size_t begin, std::size_t end) {
    auto& [found, steps] = blocks[begin / block_size];
    steps = find(begin, end, found);
  });
  std::size_t total = 0;
  for (const auto& [found, steps] : blocks) {
    for (const Row& row : found) rows.add(row, found.members(row));
    total += steps;
  }
  return total;
}

}  // namespace stabletree
