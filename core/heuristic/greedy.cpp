#include "core/heuristic/greedy.hpp"

#include "core/model/cost_order.hpp"
#include "core/tree/disjoint_sets.hpp"

namespace stabletree {

Steps greedy_tree(const Problem& problem, std::span<const Cost> guide, std::vector<EdgeId>& tree) {
  CostOrder sorter;
  const auto sorted = sorter.sort(guide);
  std::vector<EdgeId> order(sorted.begin(), sorted.end());
  for (const EdgeId edge : problem.edges()) {
    if (!is_finite(guide[edge])) order.push_back(edge);
  }
  Meter meter;
  meter.add(15 * order.size());

  DisjointSets components(problem.graph.vertex_count);
  std::vector<std::uint32_t> blockers(problem.edge_count(), 0);
  tree.clear();
  for (std::uint64_t tolerated = 0; tolerated <= 2; ++tolerated) {
    for (const EdgeId edge : order) {
      if (tree.size() == problem.tree_size()) break;
      meter.add(5);
      if (meter.due()) co_yield meter.take();
      if (tolerated < 2 && blockers[edge] > tolerated) continue;
      if (!components.unite(problem.graph.ends[edge])) continue;
      tree.push_back(edge);
      for (const EdgeId other : problem.conflicts.neighbours(edge)) ++blockers[other];
      meter.add(20 + problem.conflicts.neighbours(edge).size());
    }
  }
  co_yield meter.take();
}

}  // namespace stabletree
