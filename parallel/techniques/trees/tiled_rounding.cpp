// Rounds the tiled program, once. What x has chosen falls into pieces, and `sat-repair` mends their seams.
// Regions then improve that tree for less work than a second try would take.
#include "core/heuristic/assembly.hpp"
#include "core/support/stoppable.hpp"
#include "core/tiles/tiled_dive.hpp"
#include "parallel/run/draft.hpp"
#include "parallel/techniques/trees/trees.hpp"

namespace stabletree {
namespace {

class TiledRounding final : public Technique {
 public:
  explicit TiledRounding(Stage& stage) : stage_(stage), draft_(stage.run), mending_(stage.mends_seams()) {
    stage.opening = true;
  }

  std::string_view phase() const override { return "rounding"; }
  Claim claim() const override { return {stage_.opening ? 1.0 : 0.0}; }
  bool pending() const override { return stage_.opening; }

  std::optional<Job> next(Work length) override {
    if (!stage_.tiles || stage_.seamed || std::exchange(busy_, true)) return std::nullopt;
    Job job = draft_.job(
        length, [this, length, program = stage_.tiles](Budget& budget) { advance(*program, length, budget); },
        [this] {
          busy_ = false;
          if (!tree_) return;
          stage_.opening = false;
          stage_.tiles.reset();
          if (mending_ && !tree_->empty() &&
              (!stage_.run.has_tree() ||
               total_cost(stage_.run.problem().weights, *tree_) < stage_.run.cutoff()))
            stage_.seamed = tree_;
        });
    job.urgent = true;
    job.parallelism = stage_.route.tiled_parallelism;
    return job;
  }

 private:
  void advance(TiledProgram& program, Work length, Budget& budget) try {
    const Loop loop = stoppable(draft_.run().loop(), budget);
    if (!dive_) dive_.emplace(std::move(program));
    if (!dive_->advance(budget, length)) return;
    const Run& run = draft_.run();
    const std::vector<EdgeId> edges = std::exchange(dive_, std::nullopt)->edges(loop);
    tree_ = std::make_shared<const std::vector<EdgeId>>(
        assemble_tree(run.problem(), edges, loop, budget, !mending_));
    run.offer_tree(*tree_);
  } catch (const CutShort&) {  // the stage is over
  }

  Stage& stage_;
  Draft draft_;
  const bool mending_;
  std::optional<TiledDive> dive_;
  std::shared_ptr<const std::vector<EdgeId>> tree_;
  bool busy_ = false;
};

}  // namespace

std::unique_ptr<Technique> start_tiled_rounding(Stage& stage) {
  // The tree that has led to a restart is lighter than rounding gives.
  return stage.inherited && stage.run.has_tree() ? nullptr : std::make_unique<TiledRounding>(stage);
}

}  // namespace stabletree
