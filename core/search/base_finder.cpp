#include "core/search/base_finder.hpp"

#include "core/model/problem.hpp"

namespace stabletree {

Cost BaseFinder::solve(const Graph* graph, std::uint32_t size, std::span<const Cost> costs) {
  if (graph != nullptr) {
    const Cost cost = kruskal_.solve(*graph, costs);
    base_ = kruskal_.tree();
    return cost;
  }
  order_ = sorter_.sort(costs);
  if (order_.size() < size) return infinite_cost;
  base_ = order_.first(size);
  return total_cost(costs, base_);
}

std::span<const Cost> BaseFinder::flip_costs(const Graph* graph, std::span<const Cost> costs) {
  if (graph != nullptr) return kruskal_.flip_costs(*graph, costs);
  flips_.assign(costs.size(), infinite_cost);
  const auto rest = order_.subspan(base_.size());
  if (base_.empty() || rest.empty()) return flips_;
  for (const EdgeId edge : base_) flips_[edge] = costs[rest.front()] - costs[edge];
  for (const EdgeId edge : rest) flips_[edge] = costs[edge] - costs[base_.back()];
  return flips_;
}

}  // namespace stabletree
