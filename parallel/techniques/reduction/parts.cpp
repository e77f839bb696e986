// Solves the independent parts of a problem side by side, each with techniques of its own
// (core/presolve/parts.hpp). The sum of their bounds holds for the whole, and their trees together are a tree
// of it.
#include "core/presolve/parts.hpp"

#include <set>

#include "parallel/machine/options.hpp"
#include "parallel/run/draft.hpp"
#include "parallel/techniques/reduction/reduction.hpp"

namespace stabletree {
namespace {

// Tiny parts are bundled, into about so many for each core. A bundle that stays open is split again.
constexpr std::size_t parts_per_core = 8;
// The largest part has to start again, which is worth it only if the others have this share of the edges.
constexpr double least_other_share = 0.03;

struct Part {
  Part(const Run& whole, std::vector<EdgeId> given, StepId step)
      : edges(std::move(given)),
        board(whole.board(), part_problem(whole.problem(), edges), whole.lift(edges)),
        run(whole.of_part(board, options, step)) {
    options.seed = whole.options().seed;
    options.disable = whole.options().disable;
    options.memory_limit =
        1 + (memory_allowance(whole.options()) >> 20U) * edges.size() / whole.problem().edge_count();
  }

  /// The lightest tree of the whole has the best tree here, or a lighter one.
  Cost least() const { return std::min(board.best().rounded_bound(), board.best().tree_cost()); }

  const std::vector<EdgeId> edges;
  Options options;
  Board board;
  const Run run;
  Plan::Jobs jobs;
  Work work = 0;                  // handed out
  Cost counted = 0;               // in the sum
  std::optional<Incumbent> seen;  // at the last review
};

class Parts final : public Technique {
 public:
  explicit Parts(Stage& stage) : stage_(stage), draft_(stage.run) { stage.may_split = true; }

  std::string_view phase() const override { return "parts"; }
  Claim claim() const override { return {1}; }
  bool pending() const override { return stage_.may_split || stage_.only == this; }

  std::optional<Job> next(Work /*length*/) override {
    if (stage_.may_split) return busy_ || !stage_.linear ? std::nullopt : std::optional(split());
    if (stage_.only != this) return std::nullopt;
    // A join takes time in proportion to the whole tree.
    const bool may_join = !busy_ && (unjoined_ || open_.size() <= 1);
    if (may_join && (open_.size() <= 1 || work_since_join_ > stage_.run.problem().edge_count()))
      return join();
    for (const auto& [work, index] : open_) {
      if (auto job = parts_[index]->jobs()) return watched(std::move(*job), index);
    }
    return may_join ? std::optional(join()) : std::nullopt;
  }

 private:
  Job solo(std::function<void(Budget&)> evaluate, std::function<void()> then) {
    busy_ = true;
    Job job = draft_.job(1 + stage_.run.problem().edge_count() / 10, std::move(evaluate),
                         [this, then = std::move(then)] {
                           busy_ = false;
                           then();
                         });
    job.urgent = true;
    return job;
  }

  Job split() {
    return solo([this](Budget& budget) { find_parts(budget); },
                [this] {
                  stage_.may_split = false;
                  if (parts_.empty() || stage_.reduced) return;
                  stage_.only = this;
                  stage_.run.board().count("parts", parts_.size());
                  if (stage_.plan.links.checkpointer != nullptr)
                    stage_.plan.links.checkpointer->drop_search();
                  for (std::size_t i = 0; i < parts_.size(); ++i) {
                    parts_[i]->jobs = stage_.plan.solve_part(parts_[i]->run, stage_.life);
                    open_.emplace(0, i);
                    review(i);
                  }
                });
  }

  void find_parts(Budget& budget) {
    const Run& run = draft_.run();
    const std::size_t count = run.problem().edge_count();
    auto edges = independent_parts(run.problem(), count / (parts_per_core * run.platform().cores()));
    budget.poll(1 + (count + run.problem().conflicts.conflict_count() / 10) / 20);
    if (edges.size() < 2 ||
        static_cast<double>(count - edges.back().size()) < least_other_share * static_cast<double>(count))
      return;
    const std::vector<StepId> steps = run.proof().split(edges);
    std::vector<bool> in_tree(count);
    for (const EdgeId edge : run.tree().value_or(std::vector<EdgeId>())) in_tree[edge] = true;
    parts_.resize(edges.size());
    run.loop()(parts_.size(), [&](std::size_t i) {
      Part& part = *(parts_[i] = std::make_unique<Part>(stage_.run, std::move(edges[i]), steps[i]));
      std::vector<EdgeId> tree;
      for (const EdgeId edge : part.run.problem().edges()) {
        if (in_tree[part.edges[edge]]) tree.push_back(edge);
      }
      part.run.offer_tree(tree);
    });
    budget.poll(parts_.size() * count / 100);
  }

  /// The part that has had least work goes first.
  Job watched(Job job, std::size_t index) {
    Part& part = *parts_[index];
    open_.erase({part.work, index});
    open_.emplace(part.work += job.length, index);
    job.commit = [this, index, commit = std::move(job.commit)](Work spent) {
      commit(spent);
      work_since_join_ += spent;
      review(index);
    };
    return job;
  }

  void review(std::size_t index) {
    Part& part = *parts_[index];
    const Incumbent& best = part.board.best();
    if (best.closed()) open_.erase({part.work, index});
    if (best.closed() && best.tree() == nullptr) return stage_.run.raise_bound(infinite_cost);
    unjoined_ = unjoined_ || best.tree() != (part.seen ? part.seen->tree() : nullptr);
    part.seen = best;
    sum_ += part.least() - std::exchange(part.counted, part.least());
    stage_.run.raise_bound(sum_);
  }

  /// Offers the parts' trees as one. Once all parts but one are solved, that one goes on as the whole
  /// problem, which a checkpoint can hold and ranks can share.
  Job join() {
    unjoined_ = false;
    work_since_join_ = 0;
    std::vector<Incumbent> bests;
    for (const auto& part : parts_) bests.push_back(part->board.best());
    const Part* const last = open_.size() == 1 ? parts_[open_.begin()->second].get() : nullptr;
    const auto evaluate = [this, last, solved = open_.empty(), bests = std::move(bests)](Budget& budget) {
      const Run& run = draft_.run();
      std::vector<EdgeId> tree;
      for (std::size_t i = 0; i < parts_.size(); ++i) {
        if (bests[i].tree() == nullptr) continue;
        for (const EdgeId edge : *bests[i].tree()) tree.push_back(parts_[i]->edges[edge]);
      }
      if (tree.size() == run.problem().tree_size()) run.offer_tree(tree);
      if (solved) run.raise_bound(infinite_cost);
      if (last != nullptr && !run.closed()) rest_ = with_others_fixed(*last, tree);
      budget.poll(1 + run.problem().edge_count() / 10);
    };
    return solo(evaluate, [this] {
      if (rest_) stage_.successor = {draft_.real(*rest_), {}};
    });
  }

  /// Some optimal tree is left.
  Run with_others_fixed(const Part& last, std::span<const EdgeId> tree) const {
    const Run& run = draft_.run();
    std::vector<Fixing> fixings(run.problem().edge_count(), Fixing::out);
    for (const EdgeId edge : tree) fixings[edge] = Fixing::in;
    for (const EdgeId edge : last.edges) fixings[edge] = Fixing::free;
    Reduction reduction = reduce(run.problem(), fixings);
    const Cost apart = reduction.offset + (run.reduction() != nullptr ? run.reduction()->offset : 0);
    return run.reduced(std::move(reduction), ProofPlace{last.run.proof_place().trunk, apart});
  }

  Stage& stage_;
  Draft draft_;
  std::vector<std::unique_ptr<Part>> parts_;
  std::set<std::pair<Work, std::size_t>> open_;
  Cost sum_ = 0;
  Work work_since_join_ = 0;
  std::optional<Run> rest_;
  bool busy_ = false;      // whether a split or a join is under way
  bool unjoined_ = false;  // whether a part has a tree that the whole has not seen
};

}  // namespace

std::unique_ptr<Technique> start_parts(Stage& stage) {
  Checkpointer* const checkpointer = stage.plan.links.checkpointer;
  // A certificate compares near ties for the whole instance only.
  const bool suits = stage.plan.solving && stage.plan.reducing &&
                     (!stage.run.proof() || stage.run.board().scale().exact()) &&
                     (checkpointer == nullptr || !checkpointer->waiting_run());
  return suits ? std::make_unique<Parts>(stage) : nullptr;
}

}  // namespace stabletree
