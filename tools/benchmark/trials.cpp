#include "tools/benchmark/trials.hpp"

#include <bit>
#include <stdexcept>

#include "core/io/bytes/hash.hpp"
#include "core/linear/parent_program.hpp"
#include "core/rows/pricing.hpp"
#include "core/tree/base_finder.hpp"
#include "parallel/bounds/ascent/directions.hpp"
#include "parallel/bounds/ascent/joint_ascent.hpp"
#include "parallel/bounds/sdp/semidefinite_bound.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree::cli {
namespace {

// The loops of one parent program keep only some ten cores busy.
constexpr std::size_t parent_programs = 32;

Oracle oracle_for(const Trial::Setting& setting) {
  const Problem& problem = setting.specimen.problem;
  return {problem.conflicts, problem.tree_size(), setting.options.seed, memory_allowance(setting.options),
          setting.platform};
}

class DirectionsTrial final : public Trial {
 public:
  explicit DirectionsTrial(const Setting& setting)
      : budget_(setting.budget),
        oracle_(oracle_for(setting)),
        point_(point_at_halves(setting.specimen.problem)),
        // The shortcuts would leave only a few searches, one after another.
        directions_(oracle_, point_.problem().edge_count(), false) {}

  void run() override { best_ = directions_.select(point_, Selection::best, budget_); }

  Answer answer() override {
    Answer::DualValue dual{{point_.multipliers().begin(), point_.multipliers().end()}, point_.value()};
    if (best_) {
      dual.multipliers[best_->edge] += best_->step(StepRule::breakpoint, 0, 1);
      dual.value += best_->gain();
    }
    return {.bound = dual.value, .steps = directions_.probe_count(), .dual = dual};
  }

 private:
  DualPoint point_at_halves(const Problem& problem) {
    std::vector<Cost> halves = problem.weights;
    for (Cost& weight : halves) weight /= 2;
    Budget unlimited;
    const OracleAnswer answer = oracle_.solve({halves}, unlimited);
    if (answer.sets.empty()) throw std::logic_error("the oracle found no stable set in a planted instance");
    return {problem, halves, answer.sets.back()};
  }

  Budget& budget_;
  Oracle oracle_;
  const DualPoint point_;
  Directions directions_;
  std::optional<Direction> best_;
};

class OracleTrial final : public Trial {
 public:
  explicit OracleTrial(const Setting& setting)
      : budget_(setting.budget), costs_(setting.specimen.problem.weights), oracle_(oracle_for(setting)) {
    Budget unlimited;
    oracle_.warm_up(costs_, unlimited);
  }

  void run() override { answer_ = oracle_.solve({costs_}, budget_); }

  Answer answer() override {
    Answer answer{.bound = answer_.bound, .steps = oracle_.node_count()};
    if (!answer_.sets.empty()) answer.solution = Answer::Solution{answer_.sets.back(), answer_.cost, false};
    return answer;
  }

 private:
  Budget& budget_;
  std::span<const Cost> costs_;
  Oracle oracle_;
  OracleAnswer answer_;
};

/// A trial that posts to a board.
class BoardTrial : public Trial {
 protected:
  explicit BoardTrial(const Setting& setting)
      : budget_(setting.budget),
        board_(setting.specimen.instance, setting.options, budget_, false, setting.platform),
        run_(board_, setting.options) {}

  Answer answer_of(Cost bound, const char* counter) {
    Answer answer{.bound = bound, .steps = board_.result().counters[counter]};
    const Incumbent& best = board_.best();
    if (best.tree() != nullptr) answer.solution = Answer::Solution{*best.tree(), best.tree_cost(), true};
    if (is_finite(-best.multipliers_value()))
      answer.dual = Answer::DualValue{best.multipliers(), best.multipliers_value()};
    return answer;
  }

  Budget& budget_;
  Board board_;
  const Run run_;
};

class BoundTrial final : public BoardTrial {
 public:
  /// `counter` is the one that has the bound's steps.
  template <class Start>
  BoundTrial(const Setting& setting, const char* counter, const Start& start)
      : BoardTrial(setting), counter_(counter) {
    run_.offer_tree(setting.specimen.planted);
    bound_ = start(run_);
  }

  void run() override {
    bound_->advance(budget_, unlimited_work);
    bound_->finish(budget_);
  }

  Answer answer() override { return answer_of(bound_->proved(), counter_); }

 private:
  const char* counter_;
  std::unique_ptr<Bound> bound_;
};

class SearchTrial final : public BoardTrial {
 public:
  explicit SearchTrial(const Setting& setting) : BoardTrial(setting) {
    Budget unlimited;
    auto space = std::make_unique<TreeSpace>(run_, Node(), false, unlimited);
    std::vector nodes{root_node(space->of(run_))};
    search_.emplace(run_, std::move(space), std::move(nodes), true);
  }

  void run() override { search_->search().run(budget_); }
  Answer answer() override { return answer_of(search_->search().bound(), "nodes"); }

 private:
  std::optional<TreeSearch> search_;
};

class LargeTrial final : public Trial {
 public:
  explicit LargeTrial(const Setting& setting)
      : budget_(setting.budget), problem_(setting.specimen.problem), loop_(setting.platform.loop) {
    const ParentProgram first(problem_, loop_, setting.platform.simd);
    loop_(programs_.size(), [&](std::size_t i) { programs_[i].emplace(first); });
  }

  void run() override {
    for_tasks(loop_, programs_.size(), budget_,
              [&](std::size_t i, Budget& own) { programs_[i]->iterate(SIZE_MAX, own); });
  }

  Answer answer() override {
    Answer answer{.above_mst = true};
    std::array<std::uint64_t, parent_programs> hashes{};
    loop_(programs_.size(), [&](std::size_t i) {
      Rows rows;
      programs_[i]->store(rows);
      Hash hash;
      for (const auto& row : rows) hash.add(std::bit_cast<std::uint64_t>(row.multiplier));
      hashes[i] = hash.value();
      if (i == 0) answer.bound = bound_from(rows);
    });
    for (const auto& program : programs_) answer.steps += program->step_count();
    Hash all;
    all.add_list(hashes);
    answer.rest = all.value();
    return answer;
  }

 private:
  Cost bound_from(const Rows& rows) const {
    Pricing pricing;
    pricing.compute(problem_.weights, rows, loop_);
    return BaseFinder(loop_).solve({&problem_.graph, problem_.tree_size()}, pricing.reduced_costs) -
           pricing.penalty;
  }

  Budget& budget_;
  const Problem& problem_;
  const Loop& loop_;
  std::array<std::optional<ParentProgram>, parent_programs> programs_;
};

}  // namespace

std::unique_ptr<Trial> directions_trial(const Trial::Setting& setting) {
  return std::make_unique<DirectionsTrial>(setting);
}

std::unique_ptr<Trial> joint_trial(const Trial::Setting& setting) {
  return std::make_unique<BoundTrial>(setting, "rounds",
                                      [](const Run& run) { return std::make_unique<JointAscent>(run); });
}

std::unique_ptr<Trial> oracle_trial(const Trial::Setting& setting) {
  return std::make_unique<OracleTrial>(setting);
}

std::unique_ptr<Trial> search_trial(const Trial::Setting& setting) {
  return std::make_unique<SearchTrial>(setting);
}

std::unique_ptr<Trial> sdp_trial(const Trial::Setting& setting) {
  // The loops over so small a matrix are too short to repay a second core, and the instances fill them all.
  Platform platform = setting.platform;
  platform.loop = serial_loop;
  const Trial::Setting serial{setting.specimen, setting.options, platform, setting.budget};
  return std::make_unique<BoundTrial>(serial, "sdp_iterations", [](const Run& run) {
    return std::make_unique<SemidefiniteBound>(run, std::span<const Cost>(), true);
  });
}

std::unique_ptr<Trial> large_trial(const Trial::Setting& setting) {
  return std::make_unique<LargeTrial>(setting);
}

}  // namespace stabletree::cli
