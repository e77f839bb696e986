#include "parallel/bounds/ascent/race.hpp"

#include <gtest/gtest.h>

#include "stabletree/stabletree.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

TEST(Race, EveryCallProvesNoMoreThanZAtItsOwnMultipliers) {
  std::size_t followers = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const Instance instance = random_instance(7, 16, 18, seed);
    Options options;
    options.deterministic = true;
    options.workers = 128;
    Budget budget;
    Board board(instance, options, budget, false);
    const stabletree::Run run(board, options);
    const Problem& problem = run.problem();
    const auto sets = all_stable_sets(problem.conflicts, problem.tree_size());
    if (sets.empty()) continue;
    RunOracle oracle(run);
    const auto propose = [&](std::size_t step, Budget& /*own*/) {
      std::vector<Cost> multipliers = problem.weights;
      for (Cost& value : multipliers) value /= static_cast<Cost>(step + 2);
      return multipliers;
    };
    const auto begin = [&](std::vector<Cost> multipliers) {
      return std::make_unique<Evaluation>(run, oracle, std::move(multipliers));
    };
    const auto calls =
        Race{propose, begin, 4, unlimited_work}.run(begin(propose(0, budget)), run.platform(), budget);
    followers += calls.size() - 1;
    for (std::size_t step = 0; step < calls.size(); ++step) {
      const std::vector<Cost> multipliers = propose(step, budget);
      std::vector<Cost> rest = problem.weights;
      for (const EdgeId edge : problem.edges()) rest[edge] -= multipliers[edge];
      const Cost value = cheapest(all_spanning_trees(problem.graph), rest) + cheapest(sets, multipliers);
      const bool finished = calls[step]->answer().finished;
      EXPECT_TRUE(finished || step > 0) << seed;
      EXPECT_LE(calls[step]->bound(), value) << seed;
      EXPECT_TRUE(!finished || calls[step]->bound() == value) << seed;
    }
  }
  EXPECT_GE(followers, 20U);
}

TEST(Race, JointStepsOnManyWorkersReachTheSameValue) {
  for (std::uint64_t seed = 0; seed < (sanitized ? 3 : 12); ++seed) {
    const Instance instance = random_instance(14, 40, 90, seed);
    Options options;
    options.method = Method::ascent;
    options.step = StepRule::joint;
    options.deterministic = true;
    options.workers = 1;
    const Result alone = bound(instance, options);
    options.workers = 128;
    const Result raced = bound(instance, options);
    ASSERT_EQ(raced.stop, Stop::converged);
    EXPECT_NEAR(raced.dual_value.value_or(0), alone.dual_value.value_or(0), 1e-3) << seed;
  }
}

}  // namespace
}  // namespace stabletree::test
