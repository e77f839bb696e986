// The one place that chooses techniques by a problem's size and density.
#pragma once

#include "core/model/conflict_graph.hpp"
#include "parallel/machine/platform.hpp"

namespace stabletree {

struct Route {
  /// Multipliers come from the linear program, trees from repair, and the ascent moves one edge a round.
  /// Otherwise they come from relax-and-cut and from dives, and the ascent moves edges in batches.
  bool linear_program;
  bool parent_program;  ///< Whether that opens the way for relax-and-cut.
  bool search;          ///< Whether there is a branch and bound, for trees and in the oracle.
  bool probe_edges;
  bool probe_pairs;
  bool semidefinite;  ///< Whether that bound fits.
  bool dense;         ///< Whether the portfolio tries it.
  /// Starting again on a smaller problem loses the multipliers, so this share of the edges must go.
  double least_reduction;
  std::size_t heuristic_bytes;  ///< About what each local search holds.
  double linear_parallelism;    ///< The speed-up that the loops of the linear bound give on many cores.
  double tiled_parallelism;     ///< The same for the tiles,
  /// and for the linear program, whose steps are serial.
  static constexpr double cutting_parallelism = 1.2;
};

/// For trees, or stable sets, of `size` edges.
Route choose_route(const ConflictGraph& conflicts, std::uint32_t size, const SizeLimits& limits);

}  // namespace stabletree
