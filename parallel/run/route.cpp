#include "parallel/run/route.hpp"

#include <algorithm>

#include "core/sdp/semidefinite.hpp"

namespace stabletree {
namespace {

// A probe takes time linear in the edges, so probing them all is quadratic, and probing all pairs cubic.
constexpr std::size_t most_probed_edges = 5'000;
constexpr std::size_t most_paired_edges = 1'500;
// The parent program has only pairwise rows, which say little at a higher density.
constexpr double most_density_for_pairs = 2;
// Relax-and-cut takes longer than the linear program to win its multipliers back.
constexpr double small_reduction = 0.25;
constexpr double large_reduction = 0.5;
// A loop over so many edges repays a core.
constexpr double edges_per_core = 50'000;
// About what a heuristic holds.
constexpr std::size_t bytes_per_edge = 150;
constexpr std::size_t bytes_per_conflict = 20;

}  // namespace

Route choose_route(const ConflictGraph& conflicts, std::uint32_t size, const SizeLimits& limits) {
  const std::size_t edges = conflicts.edge_count();
  const bool small = edges <= limits.most_small_edges;
  const bool search = edges <= limits.most_searched_edges;
  const bool semidefinite = fits_semidefinite(edges, size);
  const std::size_t bytes = 1 + bytes_per_edge * edges + bytes_per_conflict * conflicts.conflict_count();
  return {.linear_program = small,
          .parent_program = !search && conflicts.density(size) < most_density_for_pairs,
          .search = search,
          .zero_half = edges <= limits.most_searched_edges * ConflictMatrix::most_edges / most_node_edges,
          .probe_edges = edges <= most_probed_edges,
          .probe_pairs = edges <= most_paired_edges,
          .semidefinite = semidefinite,
          .dense = semidefinite && search && conflicts.density(size) >= limits.least_semidefinite_density,
          .least_reduction = small ? small_reduction : large_reduction,
          .heuristic_bytes = bytes,
          .linear_parallelism =
              small ? Route::cutting_parallelism : 1 + static_cast<double>(edges) / edges_per_core};
}

}  // namespace stabletree
