#include "core/subgradient/matroid.hpp"

#include "core/model/problem.hpp"

namespace stabletree {

Cost Matroid::solve(std::span<const Cost> costs) {
  if (graph_) return kruskal_.solve(*graph_, costs);
  const auto order = sorter_.sort(costs);
  cheapest_.clear();
  if (order.size() < rank_) return infinite_cost;
  cheapest_.assign(order.begin(), order.begin() + rank_);
  next_cost_ = order.size() > rank_ ? costs[order[rank_]] : infinite_cost;
  return total_cost(costs, cheapest_);
}

std::span<const Cost> Matroid::flip_costs(std::span<const Cost> costs) {
  if (graph_) return kruskal_.flip_costs(*graph_, costs);
  flips_.assign(costs.size(), infinite_cost);
  if (cheapest_.empty() || !is_finite(next_cost_)) return flips_;
  const Cost dearest = costs[cheapest_.back()];
  for (const EdgeId edge : Ids<EdgeId>(costs.size())) {
    if (is_finite(costs[edge])) flips_[edge] = costs[edge] - dearest;
  }
  for (const EdgeId edge : cheapest_) flips_[edge] = next_cost_ - costs[edge];
  return flips_;
}

Matroid Matroid::minor(std::span<const EdgeId> kept, std::span<const EdgeId> forced) const {
  if (!graph_) return Matroid(rank_ - static_cast<std::uint32_t>(forced.size()));
  DisjointSets components(graph_->vertex_count);
  for (const EdgeId edge : forced) components.unite(graph_->ends[edge]);
  std::vector<VertexId> labels;
  Graph graph{components.label(labels), {}};
  graph.ends.reserve(kept.size());
  for (const EdgeId edge : kept)
    graph.ends.push_back({labels[graph_->ends[edge].u], labels[graph_->ends[edge].v]});
  return Matroid(std::move(graph));
}

}  // namespace stabletree
