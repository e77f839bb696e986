#pragma once

#include <span>
#include <vector>

#include "core/model/conflict_graph.hpp"
#include "core/model/graph.hpp"

namespace stabletree {

/// An instance as the algorithms see it. Weights are non-negative multiples of `unit`, and no tree weighs
/// more than 2^53. The grid between two multiples is there for the multipliers.
struct Problem {
  Graph graph;
  ConflictGraph conflicts;
  std::vector<Cost> weights;
  Cost unit = 1;

  std::size_t edge_count() const { return graph.edge_count(); }
  std::uint32_t tree_size() const { return graph.tree_size(); }
  Ids<EdgeId> edges() const { return graph.edges(); }
};

/// With the edges that conflict with themselves, which a problem's graph has as loops.
Graph graph_of(const Instance& instance);

/// The edges at each vertex, loops left out.
Groups<EdgeId> incident_edges(const Graph& graph, const Loop& loop);

/// Those for which `holds(edge)` does, ascending.
template <class Holds>
std::vector<EdgeId> edges_where(const Graph& graph, const Loop& loop, const Holds& holds) {
  return collect<EdgeId>(loop, graph.edge_count(), [&](std::size_t edge, auto& out) {
    if (holds(static_cast<EdgeId>(edge))) out.push_back(static_cast<EdgeId>(edge));
  });
}

Cost total_cost(std::span<const Cost> costs, std::span<const EdgeId> edges);

bool is_spanning_tree(const Graph& graph, std::span<const EdgeId> edges);

/// Whether these edges are a spanning tree that holds no conflict.
bool is_stable_tree(const Problem& problem, std::span<const EdgeId> edges, const Loop& loop = serial_loop);

}  // namespace stabletree
