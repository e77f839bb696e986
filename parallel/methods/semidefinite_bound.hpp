#pragma once

#include "parallel/run/run.hpp"
#include "parallel/sdp/semidefinite.hpp"

namespace stabletree {

/// The semidefinite relaxation of a run's problem, posting to that run.
class SemidefiniteBound {
 public:
  /// `hint` is empty, or Lagrangean costs that say which edges matter.
  SemidefiniteBound(Run run, std::span<const Cost> hint)
      : run_(std::move(run)), solver_(run_.problem(), hint) {}

  /// Stops early once the rounded bound closes the gap, unless `to_convergence`.
  void advance(Budget& budget, bool to_convergence = false);

  const Run& run() const { return run_; }
  const Semidefinite& solver() const { return solver_; }

  /// Costs under which the edges that the relaxation uses most are cheapest.
  std::vector<Cost> guide() const;

  /// The run with the edges fixed that the reduced costs decide, if they are at least this share.
  Run fix_edges(double least_share, Budget& budget) const;

 private:
  Run run_;
  Semidefinite solver_;
};

}  // namespace stabletree
