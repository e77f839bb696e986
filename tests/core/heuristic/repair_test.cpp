#include "core/heuristic/repair.hpp"

#include <gtest/gtest.h>

#include "tests/core/heuristic/cases.hpp"

namespace stabletree::test {
namespace {

TEST(Repair, ReturnsAStableTreeExactlyWhenATinyInstanceHasOne) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const auto problem = connected_tiny_problem(seed);
    if (!problem) continue;
    Random random(seed);
    std::vector<Cost> guide(problem->edge_count());
    for (Cost& cost : guide) cost = random.below(5) == 0 ? infinite_cost : Cost{random.below(9)} - 4;
    Budget budget;
    const auto tree = repair(*problem, guide, budget, seed);
    EXPECT_EQ(tree.has_value(), !all_stable_trees(*problem).empty()) << "seed " << seed;
    EXPECT_TRUE(!tree || is_stable_tree(*problem, *tree)) << "seed " << seed;
  }
}

TEST(Repair, KeepsTheOptimumThatTheGuidePointsTo) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const auto problem = connected_tiny_problem(seed);
    if (!problem) continue;
    const auto trees = all_stable_trees(*problem);
    if (trees.empty()) continue;
    const auto weight = [&](const EdgeSet& tree) { return total_cost(problem->weights, tree); };
    const EdgeSet& lightest = *std::ranges::min_element(trees, {}, weight);
    std::vector<Cost> guide(problem->edge_count(), 0);
    for (const EdgeId edge : lightest) guide[edge] = -1;
    Budget budget;
    EXPECT_EQ(weight(repair(*problem, guide, budget, seed).value_or(EdgeSet{})), weight(lightest));
  }
}

TEST(Repair, DescendsToTheMinimumSpanningTreeWithoutConflicts) {
  for (const std::uint32_t vertices : {40U, 1500U}) {
    const Problem problem = problem_of(random_instance(vertices, 4 * vertices, 0, 1, 1000));
    std::vector<Cost> misleading = problem.weights;
    for (Cost& cost : misleading) cost = -cost;
    Budget budget;
    const EdgeSet tree = repair(problem, misleading, budget, 1).value_or(EdgeSet{});
    EXPECT_TRUE(is_stable_tree(problem, tree));
    EXPECT_EQ(total_cost(problem.weights, tree), Kruskal().solve(problem.graph, problem.weights));
  }
}

TEST(Repair, ReturnsTheEmptyTreeOfOneVertex) {
  for (const std::size_t loops : {0, 3}) {
    const Problem problem = one_vertex_problem(loops);
    Budget budget;
    EXPECT_EQ(repair(problem, problem.weights, budget, 1), EdgeSet{});
  }
}

TEST(Repair, IsSafeToStopAtAnyPoll) {
  const Problem problem = problem_of(random_instance(200, 900, 3000, 5, 500));
  bool stopped = true;
  int stopped_with_tree = 0;
  for (int poll = 1; stopped; ++poll) {
    Budget budget(stop_at_poll(poll));
    const auto tree = repair(problem, problem.weights, budget, 1);
    stopped = budget.exhausted();
    ASSERT_TRUE(tree ? is_stable_tree(problem, *tree) : stopped) << "poll " << poll;
    if (tree && stopped) ++stopped_with_tree;
  }
  EXPECT_GT(stopped_with_tree, 0);
}

}  // namespace
}  // namespace stabletree::test
