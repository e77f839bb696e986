// The decomposition, which leads `auto` where the oracle has a search.
#include "parallel/bounds/ascent/joint_ascent.hpp"
#include "parallel/techniques/bounds/bounds.hpp"
#include "parallel/techniques/stage/prover.hpp"

namespace stabletree {
namespace {

class JointSteps final : public Prover {
 public:
  explicit JointSteps(Stage& stage) : Prover(stage) {}

  std::string_view phase() const override { return "decomposition"; }
  Claim claim() const override { return {Claim::main}; }

 private:
  bool prepare() override {
    start_ = stage_.linear;
    considered_ = std::exchange(stage_.multipliers, {});
    return start_ && !stage_.tightening;
  }
  double parallelism() const override { return HUGE_VAL; }

  bool advance(Work length, Budget& budget) override {
    if (!ascent_) {
      ascent_.emplace(draft_.run(), *start_);
      if (const auto given = draft_.run().given_multipliers()) ascent_->consider(*given, budget);
    }
    if (!considered_.empty()) ascent_->consider(considered_, budget);
    ascent_->advance(budget, length);
    return ascent_->converged();
  }

  Cost bound() const override { return ascent_->proved(); }

  std::shared_ptr<const LinearSolution> start_;
  std::vector<Cost> considered_;
  std::optional<JointAscent> ascent_;
};

}  // namespace

std::unique_ptr<Technique> start_joint_steps(Stage& stage) {
  if (stage.plan.solving) return nullptr;
  if (stage.route.search) return std::make_unique<JointSteps>(stage);
  if (!stage.run.options().multipliers.empty())
    stage.run.board().note(
        "The given multipliers have no effect at this size, where auto has no oracle search.");
  return nullptr;
}

}  // namespace stabletree
