#include "core/sdp/working_set.hpp"

#include <algorithm>

#include "core/tree/kruskal.hpp"

namespace stabletree::sdp {
namespace {

// Later trees add few edges each, and the next revision can add those.
constexpr int most_trees = 16;

}  // namespace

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

std::vector<EdgeId> price_edges(const Graph& graph, const Lifting& lifting, std::vector<Cost> costs,
                                std::size_t count) {
  Kruskal kruskal;
  std::vector<EdgeId> chosen;
  for (int round = 0; round < most_trees && chosen.size() < count; ++round) {
    const std::size_t before = chosen.size();
    kruskal.solve(graph, costs);
    for (const EdgeId edge : kruskal.tree()) {
      if (lifting.contains(edge) || chosen.size() == count) continue;
      chosen.push_back(edge);
      costs[edge] = infinite_cost;
    }
    if (chosen.size() == before) break;
  }
  return chosen;
}

}  // namespace stabletree::sdp
