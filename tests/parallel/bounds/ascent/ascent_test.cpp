#include "parallel/bounds/ascent/ascent.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "parallel/bounds/ascent/directions.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

/// Both subproblems by enumeration.
struct Truth {
  const Problem& problem;
  std::vector<EdgeSet> trees = all_spanning_trees(problem.graph);
  std::vector<EdgeSet> sets = all_stable_sets(problem.conflicts, problem.tree_size());

  std::vector<Cost> rest(std::span<const Cost> multipliers) const {
    std::vector<Cost> costs = problem.weights;
    for (const EdgeId edge : problem.edges()) costs[edge] -= multipliers[edge];
    return costs;
  }

  Cost value(std::span<const Cost> multipliers) const {
    return cheapest(trees, rest(multipliers)) + cheapest(sets, multipliers);
  }

  Direction direction(const DualPoint& point, EdgeId edge) const {
    const auto extra = [&](const std::vector<EdgeSet>& family, std::span<const Cost> costs, Fixing side) {
      const Cost flipped = cheapest(family, costs, std::array{Decision{edge, side}});
      return is_finite(flipped) ? flipped - cheapest(family, costs) : infinite_cost;
    };
    const Fixing side = point.side_in_tree(edge);
    return {edge, side, extra(trees, rest(point.multipliers()), opposite(side)),
            extra(sets, point.multipliers(), side)};
  }
};

/// Checks every ∂, and what the cache holds of every Δ, and returns the direction that the rule must select.
std::optional<Direction> expected_direction(const Truth& truth, const DualPoint& point,
                                            const ProbeCache& cache, Selection rule) {
  for (const EdgeId edge : truth.problem.edges()) {
    for (const Decision decision : {Decision{edge, Fixing::in}, Decision{edge, Fixing::out}}) {
      const Cost value = cheapest(truth.sets, point.multipliers(), std::array{decision});
      EXPECT_LE(cache.least(decision), value);
      EXPECT_GE(cache.most(decision), value);
    }
  }
  std::optional<Direction> best;
  for (const EdgeId edge : point.violated_edges()) {
    const Direction direction = truth.direction(point, edge);
    EXPECT_EQ(point.tree_flip_cost(edge), direction.tree_flip);
    if (direction.gain() > (best ? best->gain() : 0) && (!best || rule == Selection::best)) best = direction;
  }
  return best;
}

void expect_maximal(const Truth& truth, const DualPoint& point, const Direction& direction, Cost step) {
  for (const Cost other :
       {step, step / 2, step - 1, step + 1, 2 * step, 10 * step, -step, direction.gain() - 1}) {
    std::vector<Cost> moved(point.multipliers().begin(), point.multipliers().end());
    moved[direction.edge] += other;
    EXPECT_LE(truth.value(moved), point.value() + direction.gain());
  }
}

TEST(Ascent, EveryStepIsTheMaximalOneThatEnumerationGives) {
  std::size_t steps = 0;
  std::size_t infinite = 0;
  constexpr std::uint64_t cases = sanitized ? 300 : 2500;
  for (std::uint64_t seed = 0; seed < cases && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = problem_of(tiny_instance(seed));
    const Truth truth{problem};
    if (truth.trees.empty() || truth.sets.empty()) continue;
    std::vector<Cost> halves = problem.weights;
    for (Cost& weight : halves) weight /= 2;
    DualPoint point(problem, halves, std::ranges::min(truth.sets, {}, [&](const EdgeSet& set) {
                      return total_cost(halves, set);
                    }));
    Oracle oracle(problem.conflicts, problem.tree_size(), seed, 1U << 26U);
    Directions directions(oracle, problem.edge_count(), seed % 5 != 0);
    const Selection rule = seed % 3 == 0 ? Selection::first : Selection::best;
    Budget budget;
    for (int round = 0; round < 12; ++round, ++steps) {
      const auto found = directions.select(point, rule, budget);
      const auto expected = expected_direction(truth, point, directions.cache(), rule);
      ASSERT_EQ(found.has_value(), expected.has_value());
      if (!found) break;
      ASSERT_EQ(found->edge, expected->edge);
      ASSERT_EQ(found->gain(), expected->gain());
      ASSERT_EQ(directions.set_flip_cost(point, found->edge, 0, infinite_cost, budget), expected->set_flip);
      infinite += is_finite(std::max(expected->set_flip, expected->tree_flip)) ? 0 : 1;
      if (!is_finite(found->gain())) {
        ASSERT_TRUE(all_stable_trees(problem).empty());
        break;
      }
      const Cost step =
          expected->step(seed % 2 == 0 ? StepRule::midpoint : StepRule::breakpoint, 100 * problem.unit, 1024);
      expect_maximal(truth, point, *expected, step);
      const Cost before = point.value();
      directions.move(point, found->edge, step);
      ASSERT_EQ(point.value(), before + expected->gain());
      ASSERT_EQ(point.value(), truth.value(point.multipliers()));
    }
  }
  EXPECT_GT(steps, cases * 4 / 5);
  EXPECT_GT(infinite, cases / 50);
}

TEST(Ascent, AStopAtAnyPollLeavesAValueOfZOrLess) {
  std::size_t stops = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Instance instance = tiny_instance(seed);
    const Problem problem = problem_of(instance);
    const Truth truth{problem};
    if (truth.trees.empty() || truth.sets.empty()) continue;
    const Options options;
    for (std::uint64_t polls = 1;; polls += 1 + polls / 50, ++stops) {
      Budget budget(stop_at_poll(polls));
      Board board(instance, options, budget, false);
      Ascent(stabletree::Run(board, options)).advance(budget, unlimited_work);
      if (board.result().status == Status::infeasible) {
        ASSERT_FALSE(brute_force_optimum(instance)) << seed;
        break;
      }
      ASSERT_LE(board.best().bound(), truth.value(board.best().multipliers())) << seed << " " << polls;
      if (!budget.exhausted()) break;
    }
  }
  EXPECT_GT(stops, 1000U);
}

TEST(Ascent, TakesTheSameStepsAtAnyThreadCount) {
  const ManyThreads many;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const Instance instance = random_instance(20, 60, 130, seed);
    const auto steps_at = [&](unsigned threads) {
      std::vector<std::pair<std::uint32_t, double>> steps;
      Options options;
      options.method = Method::ascent;
      options.step = seed % 2 == 0 ? StepRule::midpoint : StepRule::breakpoint;
      options.select = seed % 4 < 2 ? Selection::best : Selection::first;
      options.threads = threads;
      options.observer = [&](const Progress& progress) {
        if (progress.edge && progress.step) steps.emplace_back(*progress.edge, *progress.step);
      };
      EXPECT_EQ(bound(instance, options).stop, Stop::converged);
      return steps;
    };
    const auto steps = steps_at(1);
    EXPECT_FALSE(steps.empty());
    EXPECT_EQ(steps_at(2), steps);
    EXPECT_EQ(steps_at(8), steps);
  }
}

}  // namespace
}  // namespace stabletree::test
