#include "core/certificate/check/closure.hpp"

#include <gtest/gtest.h>

#include "core/support/random.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::check {
namespace {

bool agrees(const test::EdgeSet& set, const State& state) {
  for (Index edge = 0; edge < state.size(); ++edge) {
    const bool held = std::ranges::find(set, EdgeId{edge}) != set.end();
    if (state[edge] == (held ? Side::out : Side::in)) return false;
  }
  return true;
}

TEST(Closure, KeepsEverySolutionWithinTheThresholdAndBoundsIt) {
  int fixed = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = test::tiny_instance(seed);
    const Problem problem = test::problem_of(instance);
    const Bases bases = seed % 2 == 0 ? Bases::trees : Bases::sets;
    Random random(seed, 7);
    std::vector<Number> costs;
    while (costs.size() < instance.edges.size()) costs.push_back(Number{random.below(12)} - 4);
    State state(costs.size(), Side::free);
    const Prices prices(bases, costs, 0, state);
    const Conflicts conflicts(instance);
    Closure closure(instance, conflicts);
    const Wide threshold = std::min(closure.cheapest(state, prices) + random.below(8), no_threshold);
    const Wide bound = closure.close(state, prices, threshold);

    for (const test::EdgeSet& set : bases == Bases::trees
                                        ? test::all_stable_trees(problem)
                                        : test::all_stable_sets(problem.conflicts, problem.tree_size())) {
      const Cost cost = total_cost(costs, set);
      if (cost > threshold) continue;
      EXPECT_TRUE(bound <= cost);
      EXPECT_TRUE(agrees(set, state));
      fixed += std::ranges::count(state, Side::in) > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(fixed, 100);
}

TEST(Conflicts, RanksMatchEnumeration) {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    const Instance instance = test::random_instance(7, 12, 4 + 4 * seed, seed);
    const ConflictGraph graph = test::problem_of(instance).conflicts;
    std::vector<Index> all(instance.edges.size());
    std::iota(all.begin(), all.end(), 0);
    for (Index limit = 0; limit < all.size(); ++limit) {
      EXPECT_EQ(Conflicts(instance).rank_is_within(all, limit),
                test::all_stable_sets(graph, limit + 1).empty());
    }
  }
}

TEST(Conflicts, AVersionHoldsItsOwnAndItsAncestorsOnly) {
  for (const std::size_t size : {4, 20'000}) {  // with a matrix, and without
    const Instance instance{"", 2, std::vector<Edge>(size), {{0, 1}}};
    Conflicts conflicts(instance);
    const auto shared = conflicts.imply(1, 2);
    const auto left = conflicts.imply(2, 3);
    conflicts.switch_to(shared);
    conflicts.imply(0, 1);
    conflicts.imply(0, 3);
    EXPECT_FALSE(conflicts.adjacent(3, 2));
    conflicts.switch_to(left);
    EXPECT_TRUE(conflicts.adjacent(3, 2) && conflicts.adjacent(2, 1));
    EXPECT_FALSE(conflicts.adjacent(0, 3));
    conflicts.switch_to(0);
    EXPECT_TRUE(conflicts.adjacent(1, 0));
    EXPECT_TRUE(conflicts.neighbours(2).empty());
  }
}

}  // namespace
}  // namespace stabletree::check
