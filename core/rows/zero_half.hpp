// The {0,½}-cuts of Caprara and Fischetti, over conflict and tree rows together.
//
// Add some valid rows, each written as a·y ≤ b. Make every coefficient even by adding y_e ≤ 1 or −y_e ≤ 0.
// Half of the left side is then an integer, so half of the right side may be rounded down. If that side was
// odd, x violates the cut by half of what the slacks of all those rows leave of 1.
#pragma once

#include <vector>

#include "core/rows/rows.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

inline constexpr std::size_t most_cut_members = 2'000;
/// Besides a program's rows, the cuts are made from the cliques and small subtours with less slack than this.
inline constexpr double tight_slack = 0.3;
inline constexpr std::size_t most_tight_vertices = 24;
inline constexpr double least_cut_violation = 0.05;

struct ZeroHalfCuts {
  Rows rows;
  std::vector<std::vector<std::uint32_t>> parts;  ///< For each, the positions of the rows that it halves.
  std::size_t steps = 0;                          ///< That the search took.
};

/// Cuts that `x` violates by more than `violation`, from sums of the `given` rows. The search is a heuristic,
/// and `effort` is about how often it looks at each row. The result does not depend on the threads.
ZeroHalfCuts separate_zero_half(const Rows& given, std::span<const double> x, double violation, double effort,
                                std::uint64_t seed, const Loop& loop);

}  // namespace stabletree
