#include "core/sdp/working_set.hpp"

#include <algorithm>

#include "core/model/disjoint_sets.hpp"

namespace stabletree::sdp {

std::vector<EdgeId> first_working_set(const Graph& graph, std::span<const Cost> costs, std::size_t count) {
  std::vector<EdgeId> order;
  for (const EdgeId edge : graph.edges()) {
    if (graph.ends[edge].u != graph.ends[edge].v) order.push_back(edge);
  }
  std::ranges::stable_sort(order, {}, [&](EdgeId edge) { return costs[edge]; });
  DisjointSets components(graph.vertex_count);
  std::vector<EdgeId> chosen;
  std::vector<EdgeId> others;
  for (const EdgeId edge : order) (components.unite(graph.ends[edge]) ? chosen : others).push_back(edge);
  others.resize(std::min(others.size(), count - std::min(count, chosen.size())));
  chosen.insert(chosen.end(), others.begin(), others.end());
  return chosen;
}

}  // namespace stabletree::sdp
