#pragma once

#include <span>
#include <vector>

#include "core/model/conflict_graph.hpp"
#include "core/support/budget.hpp"
#include "core/support/random.hpp"

namespace stabletree {

/// A heuristic for the stable-set subproblem: a lattice gas on H, cooled while a chemical potential holds its
/// size near the one wanted. Edges enter, leave, or push out their one neighbour, so the set is always
/// stable.
class StableSetAnnealing {
 public:
  struct Schedule {
    double temperature;    ///< At the start, in deviations of the costs.
    std::uint64_t sweeps;  ///< Proposals for each edge.
  };

  StableSetAnnealing(const ConflictGraph& conflicts, std::uint32_t size)
      : conflicts_(conflicts), size_(size) {}

  /// The cheapest set of the right size that one cooling from the stable set `start` meets; empty if none.
  /// It is drawn towards the decisions, but may miss them.
  std::vector<EdgeId> run(std::span<const Cost> costs, std::span<const EdgeId> start, Schedule schedule,
                          Random& random, Budget& budget, std::span<const Decision> decisions = {});

 private:
  struct Site {
    double cost = 0;
    std::uint32_t blockers = 0;  // members among its neighbours
    std::uint32_t blocker = 0;   // their exclusive or
    bool member = false;
  };

  void flip(EdgeId edge);
  void propose(EdgeId edge, double allowed);

  const ConflictGraph& conflicts_;
  std::uint32_t size_;
  std::vector<Site> sites_;
  std::uint32_t count_ = 0;
  double total_ = 0;
  double potential_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace stabletree
