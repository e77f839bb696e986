// One search, two relaxations. With the conflicts priced out, what is left is the cheapest base of a matroid:
// a spanning tree for the whole problem, or simply the cheapest few edges for the stable-set oracle.
#pragma once

#include <span>
#include <vector>

#include "core/tree/kruskal.hpp"

namespace stabletree {

class BaseFinder {
 public:
  /// The cost of the cheapest `size` edges, which with a `graph` must span it; or `infinite_cost`.
  /// An edge of infinite cost is absent.
  Cost solve(const Graph* graph, std::uint32_t size, std::span<const Cost> costs);

  std::span<const EdgeId> base() const { return base_; }

  /// For each edge, how much dearer the cheapest base is that differs from the last one in that edge.
  /// Follows a `solve` that found a base, with the same graph and costs.
  std::span<const Cost> flip_costs(const Graph* graph, std::span<const Cost> costs);

 private:
  Kruskal kruskal_;
  CostOrder sorter_;
  std::span<const EdgeId> order_;
  std::span<const EdgeId> base_;
  std::vector<Cost> flips_;
};

}  // namespace stabletree
