#pragma once

#include "core/support/budget.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// A relaxation that raises a run's lower bound, for a method or in the jobs of a technique. It posts what it
/// proves to the run as it goes, with the steps of the certificate, so it may be stopped or dropped between
/// any two calls.
class Bound {
 public:
  explicit Bound(Run run) : run_(std::move(run)) {}
  Bound(const Bound&) = delete;
  Bound& operator=(const Bound&) = delete;
  virtual ~Bound() = default;

  /// Works on the current arena until it has converged, the budget ends, or it has spent about `share`. The
  /// end of the budget interrupts a step, but the end of a share may let it finish. May be called again.
  virtual void advance(Budget& budget, Work share) = 0;

  /// What it has proved by itself, in the costs of `run()`.
  virtual Cost proved() const = 0;

  /// Whether more work would prove no more.
  virtual bool converged() const = 0;

  /// Takes note of multipliers from another bound.
  virtual void consider(std::span<const Cost> /*multipliers*/, Budget& /*budget*/) {}

  /// Called once, when the run ends.
  virtual void finish(Budget& /*budget*/) {}

  const Run& run() const { return run_; }

 protected:
  const Run run_;
};

}  // namespace stabletree
