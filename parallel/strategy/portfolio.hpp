#pragma once

#include "parallel/coordinator/schedule.hpp"
#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

/// `auto` and `solve` at every size: the jobs of all techniques that suit the problem, in the order of one
/// schedule. When a technique has found a much smaller problem, they all start again on that.
class Portfolio final : public Plan::Solver {
 public:
  Portfolio(const Run& run, Plan plan, Budget& budget);

  std::optional<Job> next() override;
  std::optional<OpenNodes> open_nodes() const override;

  /// Coordinates its jobs until it has converged or the budget ends.
  void run();

 private:
  struct Team {
    Stage stage;
    Schedule schedule{stage.route.search || !stage.plan.solving};
    Work last_gain = 0;  // the stage's work then
  };

  void begin(Stage::Successor start);
  void retire();
  bool converged();
  bool stalled() const;

  const Run run_;
  const Plan plan_;
  Budget& budget_;
  std::shared_ptr<Team> team_;  // its jobs hold it too; null once the run is closed
  std::optional<Work> tie_deadline_;
};

}  // namespace stabletree
