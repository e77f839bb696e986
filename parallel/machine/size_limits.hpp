#pragma once

#include "core/search/subproblem.hpp"

namespace stabletree {

/// The sizes at which the route changes (parallel/run/route.hpp). Tests lower them, to meet brute force.
struct SizeLimits {
  /// Beyond it relax-and-cut, or the tiles, get further than the serial linear program with the same work.
  std::size_t most_small_edges = 2'000;
  /// Beyond it there is no branching, and no clause learning on the whole problem.
  std::size_t most_searched_edges = most_node_edges;
  /// The vertices of a tile at first. In larger ones the long subtour rows cost more than they gain.
  std::size_t tile_size = 150;
  /// The share of conflicts that lie side by side must exceed that of all pairs by so much for tiles.
  double least_locality = 0.3;
  /// A probe takes time linear in the edges, so probing them all is quadratic, and probing all pairs cubic.
  std::size_t most_probed_edges = 5'000;
  std::size_t most_paired_edges = 1'500;
  /// Up to this size a brief search closes most independent parts sooner than all techniques could start.
  std::size_t most_tiny_edges = 64;
  /// Below this conflict density the semidefinite bound adds little to odd cycles.
  double least_semidefinite_density = 2.5;
  /// The parent program has only pairwise rows, which say little at a higher density.
  double most_density_for_pairs = 2;
};

}  // namespace stabletree
