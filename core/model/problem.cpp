#include "core/model/problem.hpp"

#include "core/model/disjoint_sets.hpp"

namespace stabletree {

Graph graph_of(const Instance& instance) {
  Graph graph{instance.vertices, {}};
  for (const Edge& edge : instance.edges) graph.ends.push_back({VertexId{edge.u}, VertexId{edge.v}});
  return graph;
}

Groups<EdgeId> incident_edges(const Graph& graph, const Loop& loop) {
  return group_by<EdgeId>(loop, graph.edge_count(), graph.vertex_count,
                          [&](std::size_t edge, const auto& put) {
                            const auto [u, v] = graph.ends[edge];
                            if (u == v) return;
                            put(u, static_cast<EdgeId>(edge));
                            put(v, static_cast<EdgeId>(edge));
                          });
}

Cost total_cost(std::span<const Cost> costs, std::span<const EdgeId> edges) {
  Cost total = 0;
  for (const EdgeId edge : edges) total += costs[edge];
  return total;
}

bool is_spanning_tree(const Graph& graph, std::span<const EdgeId> edges) {
  if (edges.size() != graph.tree_size()) return false;
  DisjointSets components(graph.vertex_count);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (i + lookahead < edges.size()) __builtin_prefetch(&graph.ends[edges[i + lookahead]]);
    if (!components.unite(graph.ends[edges[i]])) return false;
  }
  return true;
}

bool is_stable_tree(const Problem& problem, std::span<const EdgeId> edges, const Loop& loop) {
  return edges.size() == problem.tree_size() &&
         std::ranges::all_of(edges, [&](EdgeId edge) { return edge < problem.edge_count(); }) &&
         problem.conflicts.is_stable(edges, loop) && is_spanning_tree(problem.graph, edges);
}

}  // namespace stabletree
