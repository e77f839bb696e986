#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/tree/kruskal.hpp"

namespace stabletree {

/// What is left to choose once the conflicts are priced: a spanning tree, or any edges of a given number.
/// Either choice is called a base. An edge of infinite cost is absent.
class Matroid {
 public:
  explicit Matroid(Graph graph) : rank_(graph.tree_size()), graph_(std::move(graph)) {}
  explicit Matroid(std::uint32_t rank) : rank_(rank) {}

  /// The cost of a cheapest base, or `infinite_cost`.
  Cost solve(std::span<const Cost> costs);
  std::span<const EdgeId> base() const { return graph_ ? kruskal_.tree() : cheapest_; }

  /// For each edge, how much dearer the cheapest base is that differs from the last one in that edge. Follows
  /// a `solve` that found a base, with the same costs.
  std::span<const Cost> flip_costs(std::span<const Cost> costs);

  /// The choice among `kept`, renumbered in that order, when the edges `forced` are taken.
  Matroid minor(std::span<const EdgeId> kept, std::span<const EdgeId> forced) const;

 private:
  std::uint32_t rank_;
  std::optional<Graph> graph_;
  Kruskal kruskal_;
  CostOrder sorter_;
  std::vector<EdgeId> cheapest_;
  Cost next_cost_ = infinite_cost;  // of the cheapest edge left out
  std::vector<Cost> flips_;
};

}  // namespace stabletree
