#include <gtest/gtest.h>

#include "core/support/random.hpp"
#include "core/tree/base_finder.hpp"
#include "parallel/machine/parallel_loop.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

/// With loops, parallel edges, ties and absent edges.
std::pair<Graph, std::vector<Cost>> random_costs(std::uint32_t vertices, std::size_t edges,
                                                 std::uint64_t seed) {
  Random random(seed);
  std::pair<Graph, std::vector<Cost>> result{{vertices, {}}, {}};
  const std::uint32_t range = seed % 2 == 0 ? 5 : 100'000;
  for (std::size_t i = 0; i < edges; ++i) {
    result.first.ends.push_back({VertexId{random.below(vertices)}, VertexId{random.below(vertices)}});
    result.second.push_back(random.below(20) == 0 ? infinite_cost : Cost{random.below(range)} - 2);
  }
  return result;
}

EdgeSet ascending(std::span<const EdgeId> edges) {
  EdgeSet set(edges.begin(), edges.end());
  std::ranges::sort(set);
  return set;
}

TEST(Boruvka, FindsKruskalsTreeAndEntryCosts) {
  Boruvka boruvka;
  Kruskal kruskal;
  std::size_t connected = 0;
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    const auto [graph, costs] = random_costs(1 + seed % 40, seed / 2, seed);
    const Cost cost = kruskal.solve(graph, costs);
    ASSERT_EQ(boruvka.solve(graph, costs, serial_loop), cost) << seed;
    ASSERT_EQ(ascending(boruvka.tree()), ascending(kruskal.tree())) << seed;
    if (!is_finite(cost)) continue;
    ++connected;
    const auto flips = kruskal.flip_costs(graph, costs);
    std::vector<Cost> expected(flips.begin(), flips.end());
    for (const EdgeId edge : kruskal.tree()) expected[edge] = -1;
    ASSERT_TRUE(std::ranges::equal(boruvka.entry_costs(graph, costs, serial_loop), expected)) << seed;
  }
  EXPECT_GT(connected, 300U);
}

TEST(Boruvka, GivesALargeGraphItsFlipCostsWithinReach) {
  for (std::uint64_t seed = 0; seed < 2; ++seed) {
    const auto instance = random_costs(10'000, 100'000, seed);
    const Graph& graph = instance.first;
    const std::vector<Cost>& costs = instance.second;
    Kruskal kruskal;
    const Cost cost = kruskal.solve(graph, costs);
    ASSERT_TRUE(is_finite(cost));
    const auto expected = kruskal.flip_costs(graph, costs);
    on_threads(4, [&] {
      BaseFinder finder(parallel_loop);
      ASSERT_EQ(finder.solve({&graph, graph.tree_size()}, costs), cost);
      ASSERT_EQ(ascending(finder.base()), ascending(kruskal.tree()));
      for (const Cost reach : {Cost{0}, Cost{2'000}, infinite_cost}) {
        const auto flips = finder.flip_costs(costs, reach);
        for (const EdgeId edge : graph.edges())
          ASSERT_EQ(std::min(flips[edge], reach + 1), std::min(expected[edge], reach + 1));
      }
    });
  }
}

}  // namespace

}  // namespace stabletree::test
