#include "core/heuristic/far_exchanges.hpp"

#include <algorithm>

#include "core/tree/boruvka.hpp"

namespace stabletree {

std::vector<EdgeId> with_far_exchanges(const Problem& problem, std::span<const EdgeId> tree,
                                       const Loop& loop) {
  std::vector<std::uint8_t> chosen(problem.edge_count());
  const auto choose = [&](std::span<const EdgeId> edges) {
    for_each_index(loop, edges.size(), [&](std::size_t i) { chosen[edges[i]] = 1; });
  };
  const auto lightest_tree = [&](const auto& may_enter) {
    return Boruvka().forest_of(problem.graph, problem.weights, edges_where(problem.graph, loop, may_enter),
                               loop);
  };
  choose(tree);
  choose(lightest_tree([&](EdgeId edge) {
    return std::ranges::none_of(problem.conflicts.neighbours(edge),
                                [&](EdgeId other) { return chosen[other]; });
  }));
  // Two edges that have entered may conflict with each other.
  return lightest_tree([&](EdgeId edge) {
    return chosen[edge] && std::ranges::none_of(problem.conflicts.neighbours(edge),
                                                [&](EdgeId other) { return other < edge && chosen[other]; });
  });
}

}  // namespace stabletree
