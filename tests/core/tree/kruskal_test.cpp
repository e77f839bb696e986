#include "core/tree/kruskal.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "core/support/random.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

TEST(Kruskal, TreeAndEveryFlipCostMatchEnumeration) {
  Kruskal kruskal;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const Problem problem = problem_of(tiny_instance(seed));
    const auto trees = all_spanning_trees(problem.graph);
    const Cost cost = kruskal.solve(problem.graph, problem.weights);
    ASSERT_EQ(cost, cheapest(trees, problem.weights)) << seed;
    if (!is_finite(cost)) continue;
    const auto flips = kruskal.flip_costs(problem.graph, problem.weights);
    for (const EdgeId edge : problem.edges()) {
      const bool held = std::count(kruskal.tree().begin(), kruskal.tree().end(), edge) > 0;
      const Cost flipped =
          cheapest(trees, problem.weights, std::array{Decision{edge, held ? Fixing::out : Fixing::in}});
      ASSERT_EQ(flips[edge], is_finite(flipped) ? flipped - cost : infinite_cost) << seed;
    }
  }
}

TEST(CostOrder, MatchesAStableSortAndDropsInfiniteCosts) {
  CostOrder order;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    std::vector<Cost> costs(random.below(3000));
    std::vector<EdgeId> expected;
    for (const EdgeId edge : Ids<EdgeId>(costs.size())) {
      costs[edge] = (Cost{random.below(50)} - 25) * (Cost{1} << (seed % 50)) + random.below(4);
      if (random.below(10) == 0) {
        costs[edge] = infinite_cost;
      } else {
        expected.push_back(edge);
      }
    }
    std::stable_sort(expected.begin(), expected.end(),
                     [&](EdgeId a, EdgeId b) { return costs[a] < costs[b]; });
    const auto sorted = order.sort(costs);
    ASSERT_EQ(std::vector(sorted.begin(), sorted.end()), expected) << seed;
  }
}

}  // namespace
}  // namespace stabletree::test
