#pragma once

#include <span>
#include <vector>

#include "core/model/graph.hpp"

namespace stabletree {

/// A spanning tree as parent links and subtree sizes. The sizes tell which end of a path to climb from, and
/// an exchange changes them on its cycle only, so both take time in proportion to the cycle.
class RootedTree {
 public:
  /// Hangs a spanning tree from a centroid.
  void assign(const Graph& graph, std::span<const EdgeId> edges);

  /// Calls `visit(vertex, edge)` for each edge of the path between the ends, and the vertex below that edge.
  template <class Visit>
  void for_path(Ends ends, Visit visit) const {
    VertexId low = ends.u;
    for (const std::uint32_t* sizes = sizes_.data(); low != ends.v;) {
      const std::uint32_t both = low ^ ends.v;
      low = sizes[low] < sizes[ends.v] ? low : ends.v;
      ends.v = VertexId{both ^ low};
      visit(low, edges_[low]);
      low = parents_[low];
    }
  }

  /// Adds `edge` with these ends, and drops the edge above `below`, which lies on the path between them.
  void exchange(EdgeId edge, Ends ends, VertexId below);

  /// `no_edge` at the root.
  EdgeId edge_above(VertexId vertex) const { return edges_[vertex]; }
  std::uint32_t size(VertexId vertex) const { return sizes_[vertex]; }
  VertexId parent(VertexId vertex) const { return parents_[vertex]; }

  void copy_edges(std::vector<EdgeId>& edges) const;

 private:
  std::vector<VertexId> parents_;
  std::vector<std::uint32_t> sizes_;
  std::vector<EdgeId> edges_;
};

}  // namespace stabletree
