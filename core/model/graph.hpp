#pragma once

#include <span>
#include <vector>

#include "core/model/types.hpp"

namespace stabletree {

struct Ends {
  VertexId u;
  VertexId v;

  VertexId other(VertexId end) const { return VertexId{u ^ v ^ end}; }
};

/// G as an edge list. Contraction makes parallel edges and loops, so every algorithm allows both.
struct Graph {
  std::uint32_t vertex_count = 0;
  std::vector<Ends> ends;

  std::size_t edge_count() const { return ends.size(); }
  std::uint32_t tree_size() const { return vertex_count - 1; }
  Ids<EdgeId> edges() const { return Ids<EdgeId>(ends.size()); }
  Ids<VertexId> vertices() const { return Ids<VertexId>(vertex_count); }
};

/// The edges at each vertex. Rebuilding reuses the storage.
class Incidence {
 public:
  /// `edges` is any range of the graph's edges.
  template <class Edges>
  void build(const Graph& graph, const Edges& edges) {
    start_.assign(graph.vertex_count + 2, 0);
    for (const EdgeId edge : edges) {
      ++start_[graph.ends[edge].u + 2];
      ++start_[graph.ends[edge].v + 2];
    }
    for (std::size_t i = 2; i < start_.size(); ++i) start_[i] += start_[i - 1];
    edges_.resize(start_.back());
    for (const EdgeId edge : edges) {
      edges_[start_[graph.ends[edge].u + 1]++] = edge;
      edges_[start_[graph.ends[edge].v + 1]++] = edge;
    }
  }

  std::span<const EdgeId> at(VertexId vertex) const {
    return {edges_.data() + start_[vertex], edges_.data() + start_[vertex + 1]};
  }

 private:
  std::vector<std::uint32_t> start_;
  std::vector<EdgeId> edges_;
};

}  // namespace stabletree
