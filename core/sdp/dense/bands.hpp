#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

#include "core/support/loop.hpp"

namespace stabletree::sdp {

/// Asked between the stages of a long computation: true abandons it.
using Abandon = std::function<bool()>;

/// Rows to a task of a matrix product: a multiple of the kernel's tile both ways, and enough to repay its
/// packing.
inline constexpr std::size_t band_height = 96;
/// Rows to a task that packs nothing.
inline constexpr std::size_t thin_band = 16;

/// Runs `body(first, count)` on bands of rows that cover [0, rows), the last band first: it is the longest
/// in a lower triangle.
template <class Body>
void for_bands(const Loop& loop, std::size_t rows, const Body& body, std::size_t height = thin_band) {
  const std::size_t bands = block_count(rows, height);
  loop(bands, [&](std::size_t band) {
    const std::size_t first = (bands - 1 - band) * height;
    body(first, std::min(height, rows - first));
  });
}

}  // namespace stabletree::sdp
