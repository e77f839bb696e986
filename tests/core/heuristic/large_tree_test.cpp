#include <gtest/gtest.h>

#include "core/heuristic/assembly.hpp"
#include "core/heuristic/far_exchanges.hpp"
#include "core/heuristic/regions.hpp"
#include "core/heuristic/tree_exchange.hpp"
#include "core/tree/kruskal.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

TEST(Assembly, ReturnsASpanningTreeThatMostlyHasNoConflict) {
  std::size_t feasible = 0;
  std::size_t found = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Problem problem = problem_of(tiny_instance(seed));
    Kruskal kruskal;
    if (!is_finite(kruskal.solve(problem.graph, problem.weights))) continue;
    Budget budget;
    const auto tree =
        assemble_tree(problem, kruskal.tree().first(seed % 2 * kruskal.tree().size()), serial_loop, budget);
    ASSERT_TRUE(is_spanning_tree(problem.graph, tree)) << seed;
    feasible += all_stable_trees(problem).empty() ? 0 : 1;
    found += is_stable_tree(problem, tree) ? 1 : 0;
  }
  EXPECT_GT(10 * found, 9 * feasible);
}

TEST(FarExchanges, KeepATreeConflictFreeAndMakeItNoHeavier) {
  std::size_t gains = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Problem problem = problem_of(random_instance(7, 14, 8, seed));
    const std::vector<EdgeSet> trees = all_stable_trees(problem);
    if (trees.empty()) continue;
    const EdgeSet& tree = trees[seed % trees.size()];
    const EdgeSet better = with_far_exchanges(problem, tree, serial_loop);
    ASSERT_TRUE(is_stable_tree(problem, better)) << seed;
    ASSERT_LE(total_cost(problem.weights, better), total_cost(problem.weights, tree)) << seed;
    gains += total_cost(problem.weights, better) < total_cost(problem.weights, tree) ? 1 : 0;
  }
  EXPECT_GT(gains, 30);
}

TEST(Regions, AnyTreesOfThemMergeIntoAConflictFreeTree) {
  std::size_t changed = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Problem problem = problem_of(random_instance(24, 60, 50, seed));
    Budget budget;
    const auto tree = assemble_tree(problem, {}, serial_loop, budget);
    if (!is_stable_tree(problem, tree)) continue;
    const Groups<EdgeId> incidence = incident_edges(problem.graph, serial_loop);
    const Regions regions(problem, incidence, {problem.weights}, tree, false);
    std::vector<TreeExchange> exchanges;  // of regions that overlap
    for (std::uint64_t i = 0; i < 12; ++i) {
      const Region region = regions.draw(4, Random(seed, i));
      const std::vector<EdgeSet> trees = all_stable_trees(region.problem);
      EdgeSet better;
      for (const EdgeId edge : trees.at(seed % trees.size())) better.push_back(region.source[edge]);
      exchanges.push_back(exchange_between(region.released, better));
      const EdgeSet alone = apply_exchanges(problem, tree, {&exchanges.back(), 1}, budget);
      ASSERT_TRUE(std::ranges::all_of(better, [&](EdgeId edge) {
        return std::ranges::count(alone, edge) == 1;
      })) << seed;
    }
    const EdgeSet merged = apply_exchanges(problem, tree, exchanges, budget);
    ASSERT_TRUE(is_stable_tree(problem, apply_exchanges(problem, merged, exchanges, budget)))
        << seed;  // now out of date
    ASSERT_TRUE(is_stable_tree(problem, merged)) << seed;
    changed += std::ranges::is_permutation(merged, tree) ? 0 : 1;
  }
  EXPECT_GT(changed, 100U);
}

}  // namespace

}  // namespace stabletree::test
