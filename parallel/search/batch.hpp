#pragma once

#include "core/certificate/write/proof_buffer.hpp"
#include "parallel/search/workspaces.hpp"

namespace stabletree {

/// The nodes that one job of a search expands, and what comes of them. It stands in for the search's goal, so
/// the job shares nothing with others.
class Batch : private Goal {
 public:
  /// Takes what it needs of the goal as that is now.
  Batch(const SearchSpace& space, const Goal& goal);

  /// Expands up to `quota` nodes, and stops sooner once it has spent `work`.
  void expand(const Node& origin, Workspaces& workspaces, std::size_t quota, Work work, Budget& budget);

  /// Gives the goal the solutions, and the certificate its steps.
  void hand_over(Goal& goal);

  std::vector<Node> given;            ///< The last goes first. They stay as they are, for a checkpoint.
  bool plunging = false;              ///< Whether each node's first child comes next.
  Cost shared_up_to = infinite_cost;  ///< So does a child with a greater bound.
  Cost horizon = -infinite_cost;      ///< Any other child with a lesser bound may follow the given nodes.
  Experience experience;

  std::size_t taken = 0;   ///< So many of the given nodes are done.
  std::vector<Node> open;  ///< Children for the frontier, as a heap,
  std::vector<Node> kept;  ///< and those that were to come next.
  std::uint64_t nodes = 0;
  std::uint64_t semidefinite_nodes = 0;

 private:
  Cost threshold() const override { return threshold_; }
  void offer(std::span<const EdgeId> solution, Cost cost) override;
  bool outweighs_best(std::span<const EdgeId> edges) const override {
    return outweighs_ && outweighs_(edges);
  }

  ProofBuffer records_;
  SearchSpace space_;
  Cost threshold_;
  const Cost margin_;
  const Comparison outweighs_;
  std::vector<std::pair<std::vector<EdgeId>, Cost>> solutions_;
};

}  // namespace stabletree
