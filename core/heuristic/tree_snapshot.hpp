#pragma once

#include <algorithm>
#include <limits>
#include <vector>

#include "core/heuristic/rooted_tree.hpp"

namespace stabletree {

/// Answers in constant time about the paths of a tree as it was when the snapshot was taken. On a large tree
/// most of it stays true for a sweep, and it saves nearly all of the long climbs.
class TreeSnapshot {
 public:
  template <class Score>
  void take(const Graph& graph, const RootedTree& tree, Score score) {
    places_.assign(graph.vertex_count, {});
    for (const VertexId start : graph.vertices()) {
      for (VertexId vertex = start; vertex != no_vertex && places_[vertex].size == 0;) {
        pending_.push_back(vertex);
        vertex = tree.parent(vertex);
      }
      for (; !pending_.empty(); pending_.pop_back()) {
        const VertexId vertex = pending_.back();
        Place& place = places_[vertex];
        place.size = tree.size(vertex);
        if (tree.parent(vertex) == no_vertex) continue;
        Place& parent = places_[tree.parent(vertex)];
        place.ceiling = std::max(parent.ceiling, score(tree.edge_above(vertex)));
        place.first = parent.first + parent.numbered;
        parent.numbered += place.size;
      }
    }
  }

  /// At least the highest score on the path between the ends.
  float ceiling(Ends ends) const { return std::max(places_[ends.u].ceiling, places_[ends.v].ceiling); }

  /// Whether the path between `ends` holds the tree edge `link`.
  bool holds(Ends ends, Ends link) const {
    const Place& low = places_[places_[link.u].size < places_[link.v].size ? link.u : link.v];
    const auto under = [&](VertexId vertex) { return places_[vertex].first - low.first < low.size; };
    return under(ends.u) != under(ends.v);
  }

 private:
  struct Place {
    float ceiling = std::numeric_limits<float>::lowest();  // the highest score on the way to the root
    std::uint32_t first = 0;                               // a subtree's numbers in preorder start here
    std::uint32_t size = 0;
    std::uint32_t numbered = 1;
  };

  std::vector<Place> places_;
  std::vector<VertexId> pending_;
};

}  // namespace stabletree
