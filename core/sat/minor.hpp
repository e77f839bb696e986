// A conflict-free spanning tree exists if and only if some conflict-free set of edges connects the graph.
// Merging vertices keeps such a set connected. So if a graph with merged vertices has none, the problem has
// no tree.
#pragma once

#include "core/model/problem.hpp"

namespace stabletree::sat {

/// A graph whose vertices are sets of another graph's. It has every edge that joins two of these sets.
struct Minor {
  Graph graph;
  std::vector<Conflict> conflicts;  ///< An edge that is paired with itself is forbidden.
  VertexId root{};
  std::vector<EdgeId> source{};      ///< For each edge, the edge that it is.
  std::vector<EdgeId> contracted{};  ///< A forest that spans each set, if the sets are connected.

  /// The tree of the other graph that a tree of this one stands for, given that forest.
  std::vector<EdgeId> lift(std::span<const EdgeId> tree) const;
};

/// Contracts the edges that are in no conflict, the cheapest first if there are costs. The result has a tree
/// exactly if the graph has one. Its conflicts are the given ones, in their order.
Minor without_free_edges(const Graph& graph, std::span<const Conflict> conflicts,
                         std::span<const Cost> costs = {});

/// Merges all vertices but these into the root. They must be distinct, and one of them must have a neighbour
/// outside.
Minor with_free_border(const Problem& problem, const Groups<EdgeId>& incidence,
                       std::span<const VertexId> inside);

}  // namespace stabletree::sat
