#pragma once

#include "core/sdp/semidefinite.hpp"
#include "parallel/bounds/bound.hpp"

namespace stabletree {

/// The semidefinite relaxation of a run's problem, posting to that run.
class SemidefiniteBound final : public Bound {
 public:
  /// `hint` is empty, or Lagrangean costs that say which edges matter. It stops early once the
  /// rounded bound closes the gap, unless `to_convergence`.
  SemidefiniteBound(Run run, std::span<const Cost> hint, bool to_convergence = false)
      : Bound(std::move(run)), solver_(run_.problem(), hint, run_.loop()), to_convergence_(to_convergence) {
    // Two cores are busy without it, and would only learn each bound later.
    if (run_.platform().cores() > 2) solver_.overlap_proofs();
  }

  void advance(Budget& budget, Work share) override;
  Cost proved() const override { return solver_.bound(); }
  bool converged() const override { return solver_.converged(); }

  const Semidefinite& solver() const { return solver_; }

  /// Costs under which the edges that the relaxation uses most are cheapest.
  std::vector<Cost> preference() const;

  /// The run with the edges fixed that the reduced costs decide, if they are at least this share.
  Run fix_edges(double least_share, Budget& budget) const;

 private:
  Semidefinite solver_;
  bool to_convergence_;
  Cost recorded_ = -infinite_cost;  // in the certificate
};

}  // namespace stabletree
