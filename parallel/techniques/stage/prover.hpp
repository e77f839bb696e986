#pragma once

#include "parallel/run/draft.hpp"
#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

/// A technique that raises a bound of its own in one job after another, and fixes edges by its reduced costs.
class Prover : public Technique {
 public:
  std::optional<Job> next(Work length) final;
  std::optional<Cost> proved() const final { return proved_; }
  bool pending() const final { return busy_ || !converged_ || fixing_is_due(); }

 protected:
  explicit Prover(Stage& stage) : stage_(stage), draft_(stage.run) {}

  /// For the coordinator, while no job is under way: takes what the next job needs, and says whether there is
  /// one.
  virtual bool prepare() = 0;
  virtual double parallelism() const = 0;

  /// For the job, on `draft_.run()`: works for about `length`, and says whether more would prove no more.
  virtual bool advance(Work length, Budget& budget) = 0;
  virtual Cost bound() const = 0;
  /// The run with the edges fixed that the reduced costs decide, if they are at least this share.
  virtual Run fix_edges(double /*least_share*/, Budget& /*budget*/) const { return draft_.run(); }

  /// For the coordinator, after `advance`: hands the stage what the job has left for other techniques.
  virtual void publish() {}

  Stage& stage_;
  Draft draft_;
  bool converged_ = false;

 private:
  bool fixing_is_due() const;

  std::optional<Cost> proved_;
  bool busy_ = false;
  double tried_gap_ = HUGE_VAL;  // at the last try to fix edges
};

}  // namespace stabletree
