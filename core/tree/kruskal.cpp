#include "core/tree/kruskal.hpp"

#include <algorithm>
#include <functional>

#include "core/model/problem.hpp"
#include "core/support/cache.hpp"

namespace stabletree {
namespace {

constexpr std::uint32_t never = UINT32_MAX;

}  // namespace

Cost Kruskal::solve(const Graph& graph, std::span<const Cost> costs) {
  const auto order = sorter_.sort(costs);
  components_.reset(graph.vertex_count);
  tree_.clear();
  for (std::size_t i = 0; i < order.size() && tree_.size() < graph.tree_size(); ++i) {
    if (i + lookahead < order.size()) {
      __builtin_prefetch(&graph.ends[order[i + lookahead]]);
      components_.prefetch(graph.ends[order[i + lookahead / 4]]);
    }
    if (components_.unite(graph.ends[order[i]])) tree_.push_back(order[i]);
  }
  return tree_.size() < graph.tree_size() ? infinite_cost : total_cost(costs, tree_);
}

std::span<const Cost> Kruskal::flip_costs(const Graph& graph, std::span<const Cost> costs) {
  flips_.assign(graph.edge_count(), infinite_cost);
  price_missing_edges(graph, costs);
  price_tree_edges(graph, costs);
  return flips_;
}

std::span<const Cost> Kruskal::replacement_costs(const Graph& graph, std::span<const Cost> costs) {
  flips_.assign(graph.edge_count(), infinite_cost);
  link_.resize(graph.vertex_count);
  price_tree_edges(graph, costs);
  return flips_;
}

// Replays the unions without path compression. Two vertices were joined by the latest link between them.
void Kruskal::price_missing_edges(const Graph& graph, std::span<const Cost> costs) {
  link_.assign(graph.vertex_count, no_vertex);
  rank_.assign(graph.vertex_count, never);
  count_.assign(graph.vertex_count, 1);
  for (std::uint32_t time = 0; time < tree_.size(); ++time) {
    auto [large, small] = graph.ends[tree_[time]];
    while (link_[large] != no_vertex) large = link_[large];
    while (link_[small] != no_vertex) small = link_[small];
    if (count_[large] < count_[small]) std::swap(large, small);
    link_[small] = large;
    rank_[small] = time;
    count_[large] += count_[small];
  }
  tree_costs_.clear();
  for (const EdgeId edge : tree_) tree_costs_.push_back(costs[edge]);
  for (const EdgeId edge : graph.edges()) {
    auto [u, v] = graph.ends[edge];
    if (u == v || !is_finite(costs[edge])) continue;
    std::uint32_t latest = 0;
    while (u != v) {
      const bool u_first = rank_[u] < rank_[v];
      const VertexId earlier = u_first ? u : v;
      v = u_first ? v : u;
      latest = rank_[earlier];
      u = link_[earlier];
    }
    flips_[edge] = costs[edge] - tree_costs_[latest];
  }
  for (const EdgeId edge : tree_) flips_[edge] = infinite_cost;
}

// Peels leaves until one vertex is left. A vertex is peeled before its parent, which serves as a depth.
void Kruskal::hang_tree(const Graph& graph) {
  count_.assign(graph.vertex_count, 0);
  parent_edge_.assign(graph.vertex_count, 0);
  rank_.assign(graph.vertex_count, never);
  for (const EdgeId edge : tree_) {
    for (const VertexId end : {graph.ends[edge].u, graph.ends[edge].v}) {
      ++count_[end];
      parent_edge_[end] ^= edge;
    }
  }
  std::uint32_t time = 0;
  for (VertexId leaf : graph.vertices()) {
    while (count_[leaf] == 1) {
      const VertexId parent = graph.ends[parent_edge_[leaf]].other(leaf);
      count_[leaf] = 0;
      rank_[leaf] = time++;
      --count_[parent];
      parent_edge_[parent] ^= parent_edge_[leaf];
      leaf = parent;
    }
  }
}

// Each missing edge, cheapest first, replaces the tree edges on its cycle that have no replacement yet.
void Kruskal::price_tree_edges(const Graph& graph, std::span<const Cost> costs) {
  hang_tree(graph);
  const auto order = sorter_.order();
  for (const VertexId vertex : graph.vertices()) link_[vertex] = vertex;
  const auto lowest_unpriced = [&](VertexId vertex) {
    while (link_[vertex] != vertex) vertex = link_[vertex] = link_[link_[vertex]];
    return vertex;
  };
  std::size_t unpriced = tree_.size();
  for (std::size_t i = 0, next = 0; i < order.size() && unpriced > 0; ++i) {
    if (i + lookahead < order.size()) __builtin_prefetch(&graph.ends[order[i + lookahead]]);
    const EdgeId edge = order[i];
    if (next < tree_.size() && tree_[next] == edge) {
      ++next;
      continue;
    }
    VertexId u = lowest_unpriced(graph.ends[edge].u);
    VertexId v = lowest_unpriced(graph.ends[edge].v);
    for (; u != v; u = lowest_unpriced(u), --unpriced) {
      if (rank_[u] > rank_[v]) std::swap(u, v);
      const std::uint32_t replaced = parent_edge_[u];
      flips_[replaced] = costs[edge] - costs[replaced];
      link_[u] = graph.ends[replaced].other(u);
    }
  }
}

}  // namespace stabletree
