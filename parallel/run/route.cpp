#include "parallel/run/route.hpp"

#include <algorithm>

#include "core/sdp/semidefinite.hpp"

namespace stabletree {
namespace {

// Relax-and-cut takes longer than the linear program to win its multipliers back.
constexpr double small_reduction = 0.25;
constexpr double large_reduction = 0.5;
// A smaller one is worth it if it opens the way to the search.
constexpr double opening_reduction = 0.05;
// A loop over so many edges repays a core.
constexpr double edges_per_core = 50'000;
constexpr double tiled_edges_per_core = 4'000;
// About what a heuristic holds.
constexpr std::size_t bytes_per_edge = 150;
constexpr std::size_t bytes_per_conflict = 20;

}  // namespace

Route choose_route(const ConflictGraph& conflicts, std::uint32_t size, const SizeLimits& limits) {
  const std::size_t edges = conflicts.edge_count();
  const bool small = edges <= limits.most_small_edges;
  const bool search = edges <= limits.most_searched_edges;
  const double beyond_search =
      1 - static_cast<double>(limits.most_searched_edges) / static_cast<double>(edges);
  const bool semidefinite = fits_semidefinite(edges, size);
  const std::size_t bytes = 1 + bytes_per_edge * edges + bytes_per_conflict * conflicts.conflict_count();
  return {.linear_program = small,
          .parent_program = !search && conflicts.density(size) < limits.most_density_for_pairs,
          .search = search,
          .probe_edges = search && edges <= limits.most_probed_edges,
          .probe_pairs = edges <= limits.most_paired_edges,
          .semidefinite = semidefinite,
          .dense = semidefinite && search && conflicts.density(size) >= limits.least_semidefinite_density,
          .least_reduction = small    ? small_reduction
                             : search ? large_reduction
                                      : std::clamp(beyond_search, opening_reduction, large_reduction),
          .heuristic_bytes = bytes,
          .linear_parallelism =
              small ? Route::cutting_parallelism : 1 + static_cast<double>(edges) / edges_per_core,
          .tiled_parallelism = 1 + static_cast<double>(edges) / tiled_edges_per_core};
}

}  // namespace stabletree
