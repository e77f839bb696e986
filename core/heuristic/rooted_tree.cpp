#include "core/heuristic/rooted_tree.hpp"

#include <utility>

namespace stabletree {

void RootedTree::assign(const Graph& graph, std::span<const EdgeId> edges) {
  // A vertex keeps the XOR of its edges, which names the last one when the others have been peeled off.
  std::vector<std::uint32_t> degrees(graph.vertex_count, 0);
  edges_.assign(graph.vertex_count, EdgeId{0});
  parents_.assign(graph.vertex_count, no_vertex);
  sizes_.assign(graph.vertex_count, 1);
  for (const EdgeId edge : edges) {
    for (const VertexId end : {graph.ends[edge].u, graph.ends[edge].v}) {
      ++degrees[end];
      edges_[end] = EdgeId{edges_[end] ^ edge};
    }
  }
  for (VertexId leaf : graph.vertices()) {
    // Only a centroid gathers more than half of the vertices, so it is the one left over.
    while (degrees[leaf] == 1 && sizes_[leaf] <= graph.vertex_count / 2) {
      const VertexId parent = graph.ends[edges_[leaf]].other(leaf);
      parents_[leaf] = parent;
      sizes_[parent] += sizes_[leaf];
      edges_[parent] = EdgeId{edges_[parent] ^ edges_[leaf]};
      degrees[leaf] = 0;
      --degrees[parent];
      leaf = parent;
    }
  }
  for (const VertexId vertex : graph.vertices()) {
    if (parents_[vertex] == no_vertex) edges_[vertex] = no_edge;
  }
}

void RootedTree::exchange(EdgeId edge, Ends ends, VertexId below) {
  const std::uint32_t moved = sizes_[below];
  VertexId probe = ends.u;
  while (sizes_[probe] < moved) probe = parents_[probe];
  if (probe != below) std::swap(ends.u, ends.v);  // now u is in the subtree that moves

  for (VertexId from = parents_[below], to = ends.v; from != to;) {
    if (sizes_[from] < sizes_[to]) {
      sizes_[from] -= moved;
      from = parents_[from];
    } else {
      sizes_[to] += moved;
      to = parents_[to];
    }
  }

  // The links from u up to `below` turn round.
  VertexId parent = ends.v;
  std::uint32_t lost = 0;
  for (VertexId vertex = ends.u; parent != below;) {
    lost = std::exchange(sizes_[vertex], moved - lost);
    edge = std::exchange(edges_[vertex], edge);
    const VertexId next = std::exchange(parents_[vertex], parent);
    parent = std::exchange(vertex, next);
  }
}

void RootedTree::copy_edges(std::vector<EdgeId>& edges) const {
  edges.clear();
  for (const EdgeId edge : edges_) {
    if (edge != no_edge) edges.push_back(edge);
  }
}

}  // namespace stabletree
