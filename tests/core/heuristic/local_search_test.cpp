#include "core/heuristic/local_search.hpp"

#include <gtest/gtest.h>

#include "core/generate/generator.hpp"
#include "core/heuristic/repair.hpp"
#include "tests/core/heuristic/cases.hpp"

namespace stabletree::test {
namespace {

/// Runs the search, checks every report, and returns the trees in order.
std::vector<EdgeSet> reports(const Problem& problem, LocalSearch& search, Budget::Limits limits) {
  std::vector<EdgeSet> trees;
  Budget budget(std::move(limits));
  Cost lightest = search.best_weight();
  search.run(budget, [&](std::span<const EdgeId> tree, Cost weight) {
    EXPECT_TRUE(is_stable_tree(problem, tree));
    EXPECT_EQ(weight, total_cost(problem.weights, tree));
    EXPECT_LT(weight, lightest);
    lightest = weight;
    trees.emplace_back(tree.begin(), tree.end());
  });
  EXPECT_EQ(search.best_weight(), lightest);
  return trees;
}

TEST(LocalSearch, FindsTheOptimumOfTinyInstances) {
  int feasible = 0;
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const auto problem = connected_tiny_problem(seed);
    if (!problem) continue;
    LocalSearch search(*problem, seed);
    reports(*problem, search, {.work = 1000});
    const Cost optimum = cheapest(all_stable_trees(*problem), problem->weights);
    EXPECT_EQ(search.best_weight(), optimum) << "seed " << seed;
    ++(is_finite(optimum) ? feasible : infeasible);
  }
  EXPECT_GT(feasible, 100);
  EXPECT_GT(infeasible, 5);
}

TEST(LocalSearch, ReportsTheEmptyTreeOfOneVertex) {
  for (const std::size_t loops : {0, 3}) {
    const Problem problem = one_vertex_problem(loops);
    LocalSearch search(problem, 1);
    EXPECT_EQ(reports(problem, search, {.work = 500}), std::vector<EdgeSet>(1));
  }
}

TEST(LocalSearch, TakesTheSameCourseWhenStoppedAtEveryPoll) {
  for (const Problem& problem :
       {problem_of(random_instance(60, 300, 2000, 1)), planted_problem(50, 300, 5000, 2),
        problem_of(random_instance(1500, 6000, 9000, 3, 1000))}) {
    constexpr int steps = 1000;
    LocalSearch whole(problem, 7);
    const auto expected = reports(problem, whole, stop_at_poll(steps + 1));
    ASSERT_FALSE(expected.empty());

    LocalSearch sliced(problem, 7);
    std::vector<EdgeSet> trees;
    for (int step = 0; step < steps; ++step) {
      for (EdgeSet& tree : reports(problem, sliced, stop_at_poll(2))) trees.push_back(std::move(tree));
    }
    EXPECT_EQ(trees, expected);
  }
}

TEST(LocalSearch, FindsATreeWhereTightAnglesConflictEverywhere) {
  const Problem problem = problem_of(generate({400, {}, {}, 3, Family::angles, 115}).instance);
  LocalSearch search(problem, 1);
  EXPECT_FALSE(reports(problem, search, {.work = 400'000}).empty());
}

// Each triangle costs 1 unless its first edge is used. Those edges form groups, which conflict within
// themselves and at random, but the first of each group fit together.
TEST(LocalSearch, FindsAHiddenStableSetAmongManyIdleEdges) {
  constexpr std::uint32_t groups = 20;
  constexpr std::uint32_t group_size = 15;
  Instance instance;
  instance.vertices = 1 + 2 * groups * group_size;
  Random random(1);
  for (std::uint32_t i = 0; i < groups * group_size; ++i) {
    instance.edges.insert(instance.edges.end(),
                          {{0, 2 * i + 1, 0}, {2 * i + 1, 2 * i + 2, 0}, {0, 2 * i + 2, 1}});
    for (std::uint32_t j = 0; j < i; ++j) {
      const bool hidden = i % group_size == 0 && j % group_size == 0;
      if (i / group_size == j / group_size || (!hidden && random.fraction() < 0.24))
        instance.conflicts.push_back({3 * i, 3 * j});
    }
  }
  const Problem problem = problem_of(instance);
  LocalSearch search(problem, 1);
  reports(problem, search, {.work = 400'000});
  EXPECT_EQ(search.best_weight(), groups * (group_size - 1) * problem.unit);
}

TEST(LocalSearch, ReportsOnlyTreesLighterThanAnOfferedOne) {
  const Problem problem = problem_of(random_instance(100, 500, 3500, 4, 500));
  Budget budget;
  const EdgeSet offered = repair(problem, problem.weights, budget, 1).value_or(EdgeSet{});
  ASSERT_TRUE(is_stable_tree(problem, offered));

  LocalSearch search(problem, 2);
  search.offer(offered);
  EXPECT_EQ(search.best_weight(), total_cost(problem.weights, offered));
  EXPECT_FALSE(reports(problem, search, {.work = 50'000}).empty());
}

TEST(LocalSearch, FindsAPlantedTreeAmongDenseConflicts) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    const Problem problem = planted_problem(100, 990, 40'000, seed);
    LocalSearch search(problem, seed);
    EXPECT_FALSE(reports(problem, search, {.work = 60'000}).empty()) << "seed " << seed;
  }
}

}  // namespace
}  // namespace stabletree::test
