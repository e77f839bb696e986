// Presolves the reduction that another technique has found, and makes the result the next stage.
#include "parallel/presolve/presolve.hpp"

#include "parallel/run/draft.hpp"
#include "parallel/techniques/reduction/reduction.hpp"

namespace stabletree {
namespace {

// Probing takes quadratic time, and gains less after a restart, so it gets a small part of the work before
// it.
constexpr Work work_per_probing = 20;

std::shared_ptr<const LinearSolution> narrowed(const LinearSolution& cuts, std::span<const Fixing> fixings) {
  LinearSolution left{0, {}, narrowed(cuts.rows, fixings)};
  for (std::size_t edge = 0; edge < fixings.size(); ++edge) {
    if (fixings[edge] == Fixing::free) left.x.push_back(cuts.x[edge]);
  }
  return std::make_shared<const LinearSolution>(std::move(left));
}

class Presolve final : public Technique {
 public:
  explicit Presolve(Stage& stage)
      : stage_(stage), untried_(stage.presolving() || (stage.first && !stage.route.search)) {}

  std::string_view phase() const override { return "presolve"; }
  Claim claim() const override { return {1}; }
  bool pending() const override { return draft_ || stage_.reduced || untried_; }

  std::optional<Job> next(Work /*length*/) override {
    // Probing takes quadratic time, so parts are probed one by one.
    if (stage_.presolving() && stage_.may_split) return std::nullopt;
    if (draft_ || (!stage_.reduced && !std::exchange(untried_, false))) return std::nullopt;
    // On a large problem the other techniques have begun meanwhile, so it must gain much.
    const bool trial = !stage_.reduced && !stage_.presolving();
    draft_ = std::make_shared<Draft>(stage_.reduced.value_or(stage_.run));
    const Work allowed = stage_.work / work_per_probing;
    const auto reduce = [this, cuts = stage_.with_cuts, allowed](Budget& budget) {
      if (draft_->run().problem().conflicts.conflict_count() == 0)
        solve_without_conflicts(draft_->run(), budget);
      Budget share(budget, stage_.presolving() || !stage_.route.search ? unlimited_work : allowed);
      Run run = presolve(draft_->run(), share);
      auto inherited = cuts && !run.closed() ? narrowed(*cuts, run.fixings_since(stage_.run)) : nullptr;
      result_ = {std::move(run), std::move(inherited)};
    };
    Job job = draft_->job(1 + allowed, reduce, [this, trial, draft = draft_] {
      result_->run = draft->real(result_->run);
      const auto left = static_cast<double>(result_->run.problem().edge_count());
      if (!trial ||
          left <= (1 - stage_.route.least_reduction) * static_cast<double>(stage_.run.problem().edge_count()))
        stage_.successor = std::move(result_);
      result_.reset();
      draft_.reset();
    });
    job.urgent = !stage_.presolving();  // then clause learning keeps its cores
    if (stage_.route.probe_edges) job.parallelism = HUGE_VAL;
    return job;
  }

 private:
  Stage& stage_;
  bool untried_;
  std::shared_ptr<Draft> draft_;  // of the job under way
  std::optional<Stage::Successor> result_;
};

}  // namespace

std::unique_ptr<Technique> start_presolve(Stage& stage) {
  return stage.plan.reducing ? std::make_unique<Presolve>(stage) : nullptr;
}

}  // namespace stabletree
