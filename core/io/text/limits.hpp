// The largest instance that is read or generated. Both directions of every conflict must have 32-bit
// positions.
#pragma once

#include <cstdint>

namespace stabletree {

inline constexpr std::uint32_t most_vertices = 20'000'000;
inline constexpr std::uint32_t most_edges = 100'000'000;
inline constexpr std::uint32_t most_conflicts = 500'000'000;

}  // namespace stabletree
