#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace stabletree::sdp {

/// Runs `body(i)` for each i below a count, in any order and perhaps at once. The caller supplies the
/// threads. The pieces never depend on how many there are, so neither does any result.
using Loop = std::function<void(std::size_t count, const std::function<void(std::size_t)>& body)>;

/// Asked between the stages of a long computation: true abandons it.
using Abandon = std::function<bool()>;

inline void serial_loop(std::size_t count, const std::function<void(std::size_t)>& body) {
  for (std::size_t i = 0; i < count; ++i) body(i);
}

/// Rows to a task: a multiple of the product kernel's tile both ways, and enough to repay its packing.
inline constexpr std::size_t band_height = 96;

/// Runs `body(first, count)` on bands of rows that cover [0, rows), the last band first: it is the longest
/// in a lower triangle.
template <class Body>
void for_bands(const Loop& loop, std::size_t rows, const Body& body) {
  const std::size_t bands = (rows + band_height - 1) / band_height;
  loop(bands, [&](std::size_t band) {
    const std::size_t first = (bands - 1 - band) * band_height;
    body(first, std::min(band_height, rows - first));
  });
}

}  // namespace stabletree::sdp
