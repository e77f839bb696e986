// What follows from fixings by logic alone. An edge fixed in removes the edges that conflict with it or close
// a cycle with it; a bridge of what is left must be in; and a graph that falls apart has no tree.
#pragma once

#include <span>
#include <vector>

#include "core/model/disjoint_sets.hpp"
#include "core/model/problem.hpp"
#include "core/presolve/depth_first.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// Holds one task's workspace.
class Propagator {
 public:
  /// `incidence` is that of all the problem's edges.
  Propagator(const Problem& problem, const Incidence& incidence) : problem_(problem), incidence_(incidence) {}

  /// Applies the decisions and all that follows, or as much as the budget allows. False on a contradiction.
  bool close(std::span<const Decision> decisions, std::span<Fixing> fixings, Budget& budget);

 private:
  bool fix(Decision decision, std::span<Fixing> fixings);
  bool remove_cycles(std::span<Fixing> fixings);
  bool find_bridges(std::span<const Fixing> fixings);

  const Problem& problem_;
  const Incidence& incidence_;
  DisjointSets components_;
  DepthFirst search_;
  std::vector<EdgeId> bridges_;
  bool removed_ = false;
};

}  // namespace stabletree
