// The proved bound of a node, and the edges that it fixes. All of it is integer arithmetic.
//
// A solution of the node is a base that agrees with the fixings, so it costs at least the cheapest such base
// under the reduced costs, less the penalty (see pricing.hpp). One that differs from that base in an edge
// costs at least the edge's flip cost more; if that passes the threshold, the edge can be fixed. An infinite
// flip cost marks a bridge or a loop, so the same rule propagates connectivity.
#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "core/rows/pricing.hpp"
#include "core/search/subproblem.hpp"
#include "core/tree/base_finder.hpp"

namespace stabletree {

/// Receives what a search finds, and says what is still worth finding.
class Goal {
 public:
  using Comparison = std::function<bool(std::span<const EdgeId>)>;

  virtual ~Goal() = default;

  /// Solutions dearer than this are of no interest. It never rises.
  virtual Cost threshold() const = 0;

  /// How far below a solution's cost the threshold falls, unless the space has ranks.
  virtual Cost margin() const { return 1; }

  /// A solution that would so lower the threshold.
  virtual void offer(std::span<const EdgeId> solution, Cost cost) = 0;

  /// For a space with ranks: whether these edges are known to weigh no less than the best solution.
  virtual bool outweighs_best(std::span<const EdgeId> /*edges*/) const { return false; }
  /// The same question about the best solution so far, for any thread to ask at any later time. May be null.
  virtual Comparison comparison() const { return nullptr; }
};

/// Fixes an edge, and for one fixed in, fixes its neighbours out. False if that contradicts a fixing.
bool propagate(const SearchSpace& space, const Subproblem& subproblem, Decision decision,
               std::span<Fixing> fixings);

class NodeBound {
 public:
  /// Takes the multipliers that the subproblem's rows now have.
  void price(const Subproblem& subproblem, Cost quantum = 1) {
    pricing_.compute(subproblem.program.costs, subproblem.program.rows, quantum);
  }
  const Pricing& pricing() const { return pricing_; }

  /// A lower bound on the solutions that agree with the fixings.
  Cost evaluate(const SearchSpace& space, const Subproblem& subproblem, std::span<const Fixing> fixings);

  /// Fixes edges until no more follow, and returns a lower bound on the solutions within the goal's
  /// threshold. A base that turns out to be stable is offered to the goal.
  Cost tighten(const SearchSpace& space, const Subproblem& subproblem, std::span<Fixing> fixings, Goal& goal);

  /// Follows `tighten`. In a space with ranks, whose costs cannot tell near ties
  /// apart, tries the node's minimum spanning tree under the exact weights. Says whether that settles the
  /// node.
  bool closes_exactly(const SearchSpace& space, const Subproblem& subproblem, std::span<const Fixing> fixings,
                      Goal& goal);

  /// The base of the last finite bound.
  std::span<const EdgeId> base() const { return finder_.base(); }

  /// The number of edges evaluated since the last call.
  std::size_t take_steps() { return std::exchange(steps_, 0); }

 private:
  /// Says whether it is stable and within the threshold.
  bool offer_base_if_stable(const SearchSpace& space, const Subproblem& subproblem, Goal& goal);
  void lift_base(const Subproblem& subproblem);

  Pricing pricing_;
  BaseFinder finder_;
  std::vector<Cost> costs_;
  std::vector<Fixing> sides_;
  bits::Set blocked_;
  std::vector<EdgeId> solution_;
  std::size_t steps_ = 0;
};

}  // namespace stabletree
