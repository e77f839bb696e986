#include "parallel/oracle/oracle.hpp"

#include <gtest/gtest.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <set>

#include "stabletree/stable_set.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

constexpr std::size_t memory = 1U << 28U;

Cost solve_afresh(const Problem& problem, Simd simd, std::size_t allowance, std::uint64_t* nodes = nullptr) {
  Oracle oracle(problem.conflicts, problem.tree_size(), 0, allowance, {.simd = simd});
  Budget budget;
  const OracleAnswer answer = oracle.solve({problem.weights}, budget);
  if (nodes != nullptr) *nodes = oracle.node_count();
  return answer.bound;
}

TEST(Oracle, MatchesEnumerationUnderAnyCostsDecisionsAndCutoff) {
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Problem problem =
        problem_of(seed % 10 == 0 ? random_instance(8, 24, 60, seed) : tiny_instance(seed));
    const auto sets = all_stable_sets(problem.conflicts, problem.tree_size());
    Oracle oracle(problem.conflicts, problem.tree_size(), seed, memory);
    Random random(seed);
    for (int call = 0; call < 3; ++call) {
      std::vector<Cost> costs(problem.edge_count());
      for (Cost& cost : costs)
        cost = (Cost{random.below(call == 0 ? 4 : 200)} - 2) * (seed % 7 == 0 ? 1 : 1 << 20);
      std::vector<Decision> decisions(costs.empty() ? 0 : random.below(3));
      for (Decision& decision : decisions)
        decision = {EdgeId{random.below(costs.size())}, random.below(2) == 0 ? Fixing::in : Fixing::out};
      const Cost optimum = cheapest(sets, costs, decisions);
      const Cost cutoff = call == 2 && is_finite(optimum) ? optimum + random.below(2) : infinite_cost;

      Budget budget;
      const OracleAnswer answer = oracle.solve({costs, decisions, cutoff}, budget);
      ASSERT_TRUE(answer.finished);
      ASSERT_EQ(answer.bound, optimum) << seed;
      ASSERT_EQ(answer.cost, optimum < cutoff ? optimum : infinite_cost) << seed;
      for (const StableSet& set : answer.sets) ASSERT_TRUE(std::ranges::binary_search(sets, set)) << seed;
    }
  }
}

TEST(Oracle, AStopAtAnyPollLeavesABoundThatRisesToTheOptimum) {
  const Problem problem = problem_of(random_instance(25, 100, 600, 3));
  const Cost optimum = solve_afresh(problem, chosen_simd(), memory);
  for (const int threads : {1, 8}) {
    on_threads(threads, [&] {
      std::set<Cost> bounds;
      for (std::uint64_t polls = 1;; ++polls) {
        Oracle oracle(problem.conflicts, problem.tree_size(), 0, memory);
        Budget budget(stop_at_poll(polls));
        const OracleAnswer answer = oracle.solve({problem.weights}, budget);
        ASSERT_LE(answer.bound, optimum) << polls;
        bounds.insert(answer.bound);
        if (answer.finished) break;
      }
      EXPECT_GT(bounds.size(), 3U);
      EXPECT_EQ(*bounds.rbegin(), optimum);
    });
  }
}

TEST(Oracle, ThreadsVectorCodeAndScarceMemoryChangeNoValue) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Problem problem = problem_of(random_instance(30, 130, 850, seed));
    Cost optimum = 0;
    on_threads(1, [&] {
      std::array<std::uint64_t, 2> nodes{};
      optimum = solve_afresh(problem, Simd::portable, memory, &nodes[0]);
      EXPECT_EQ(solve_afresh(problem, chosen_simd(), memory, &nodes[1]), optimum);
      EXPECT_EQ(nodes[0], nodes[1]);
    });
    for (const std::size_t allowance : {memory, std::size_t{20'000}, std::size_t{1}}) {
      on_threads(8, [&] { EXPECT_EQ(solve_afresh(problem, chosen_simd(), allowance), optimum); });
    }
  }
}

TEST(Oracle, FinishesInsideACancelledLoop) {
  const Problem problem = problem_of(random_instance(25, 100, 600, 3));
  const Cost optimum = solve_afresh(problem, chosen_simd(), memory);
  tbb::task_group group;
  Cost found = 0;
  group.run_and_wait([&] {
    group.cancel();
    found = solve_afresh(problem, chosen_simd(), memory);
  });
  EXPECT_EQ(found, optimum);
}

TEST(ConflictMatrix, RefusesMoreEdgesThanANodeCanHold) {
  EXPECT_THROW(ConflictMatrix(ConflictGraph(ConflictMatrix::most_edges + 1, {})), std::logic_error);
}

TEST(CheapestStableSet, SolvesAFiveCycleAndNamesBadArguments) {
  StableSetProblem problem{{-3, -4, 1, -2, 5}, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}, 2, {}, {}};
  EXPECT_EQ(cheapest_stable_set(problem).members, (std::vector<std::uint32_t>{1, 3}));
  problem.forced_out = {3};
  EXPECT_EQ(cheapest_stable_set(problem).cost, -2);
  EXPECT_EQ(cheapest_stable_set(problem).status, Status::optimal);
  problem.size = 3;
  EXPECT_EQ(cheapest_stable_set(problem).status, Status::infeasible);
  problem.forced_in = {5};
  EXPECT_THROW(cheapest_stable_set(problem), Error);
}

}  // namespace
}  // namespace stabletree::test
