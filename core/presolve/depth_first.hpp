#pragma once

#include <algorithm>
#include <vector>

#include "core/model/graph.hpp"

namespace stabletree {

/// Tarjan's search from vertex 0, with its own stack.
class DepthFirst {
 public:
  struct Visit {
    VertexId vertex;
    EdgeId via;
    std::uint32_t order;
    std::uint32_t low;  ///< The least order that its subtree reaches by one more edge.
    std::uint32_t next = 0;
  };

  /// Follows the edges for which `usable(edge)` holds. It calls `on_back(edge, visit)` for each that leads to
  /// an ancestor, and `on_leave(visit, parent)`, which says whether to go on. Returns the vertices met.
  template <class Usable, class OnBack, class OnLeave>
  std::uint32_t run(const Graph& graph, const Incidence& incidence, const Usable& usable,
                    const OnBack& on_back, const OnLeave& on_leave) {
    order_.assign(graph.vertex_count, 0);
    std::uint32_t visited = order_[0] = 1;
    stack_.assign(1, {VertexId{0}, no_edge, 1, 1});
    for (;;) {
      Visit& visit = stack_.back();
      const auto edges = incidence.at(visit.vertex);
      if (visit.next == edges.size()) {
        const Visit done = visit;
        stack_.pop_back();
        if (stack_.empty() || !on_leave(done, stack_.back())) return visited;
        stack_.back().low = std::min(stack_.back().low, done.low);
        continue;
      }
      const EdgeId edge = edges[visit.next++];
      if (!usable(edge) || edge == visit.via) continue;
      const VertexId other = graph.ends[edge].other(visit.vertex);
      if (order_[other] == 0) {
        order_[other] = ++visited;
        stack_.push_back({other, edge, visited, visited});
        continue;
      }
      visit.low = std::min(visit.low, order_[other]);
      if (order_[other] < visit.order) on_back(edge, visit);
    }
  }

 private:
  std::vector<std::uint32_t> order_;
  std::vector<Visit> stack_;
};

}  // namespace stabletree
