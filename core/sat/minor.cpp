#include "core/sat/minor.hpp"

#include <unordered_map>

#include "core/model/disjoint_sets.hpp"

namespace stabletree::sat {

std::vector<EdgeId> Minor::lift(std::span<const EdgeId> tree) const {
  std::vector<EdgeId> edges = contracted;
  for (const EdgeId edge : tree) edges.push_back(source[edge]);
  return edges;
}

Minor without_free_edges(const Graph& graph, std::span<const Conflict> conflicts,
                         std::span<const Cost> costs) {
  std::vector<EdgeId> place(graph.edge_count(), no_edge);
  for (const auto [a, b] : conflicts) place[a] = place[b] = EdgeId{0};
  Minor minor;
  std::vector<EdgeId> free;
  for (const EdgeId edge : graph.edges()) (place[edge] == no_edge ? free : minor.source).push_back(edge);
  if (!costs.empty()) std::ranges::stable_sort(free, {}, [&](EdgeId edge) { return costs[edge]; });
  DisjointSets sets(graph.vertex_count);
  for (const EdgeId edge : free) {
    if (sets.unite(graph.ends[edge])) minor.contracted.push_back(edge);
  }
  std::vector<VertexId> label;
  minor.graph.vertex_count = sets.label(label);
  for (const EdgeId edge : minor.source) {
    place[edge] = static_cast<EdgeId>(minor.graph.edge_count());
    minor.graph.ends.push_back({label[graph.ends[edge].u], label[graph.ends[edge].v]});
  }
  for (const auto [a, b] : conflicts) minor.conflicts.push_back({place[a], place[b]});
  return minor;
}

Minor with_free_border(const Problem& problem, const Groups<EdgeId>& incidence,
                       std::span<const VertexId> inside) {
  Minor minor;
  minor.graph.vertex_count = static_cast<std::uint32_t>(inside.size() + 1);
  std::unordered_map<std::uint32_t, VertexId> labels;
  for (const VertexId vertex : inside) labels.emplace(vertex, static_cast<VertexId>(labels.size() + 1));
  const auto label = [&](VertexId vertex) {
    const auto found = labels.find(vertex);
    return found != labels.end() ? found->second : minor.root;
  };
  std::unordered_map<std::uint32_t, std::uint32_t> place;
  for (const VertexId vertex : inside) {
    for (const EdgeId edge : incidence[vertex]) {
      const auto own = static_cast<std::uint32_t>(minor.source.size());
      if (!place.emplace(edge, own).second) continue;
      minor.source.push_back(edge);
      minor.graph.ends.push_back({label(problem.graph.ends[edge].u), label(problem.graph.ends[edge].v)});
      for (const EdgeId other : problem.conflicts.neighbours(edge)) {
        if (const auto found = place.find(other); found != place.end())
          minor.conflicts.push_back({found->second, own});
      }
    }
  }
  return minor;
}

}  // namespace stabletree::sat
