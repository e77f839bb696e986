#include "parallel/presolve/presolve.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "parallel/bounds/linear/linear_bound.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

/// The run's trees that are lighter than `cutoff`, as sorted edges of the instance.
std::vector<EdgeSet> trees_below(const Run& run, Cost cutoff) {
  std::vector<EdgeSet> trees;
  for (EdgeSet tree : all_stable_trees(run.problem())) {
    if (run.reduction() != nullptr) tree = run.reduction()->lift(tree);
    std::ranges::sort(tree);
    if (total_cost(run.board().problem().weights, tree) < cutoff) trees.push_back(tree);
  }
  std::ranges::sort(trees);
  return trees;
}

TEST(Presolve, KeepsEveryTreeWhereverItIsStopped) {
  std::size_t reduced = 0;
  const Options options;
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Instance instance = tiny_instance(seed);
    Budget budget(stop_at_poll(seed % 3 == 0 ? 1 + seed % 97 : UINT64_MAX));
    Board board(instance, options, budget, false);
    const stabletree::Run run(board, options);
    const auto before = trees_below(run, infinite_cost);
    const stabletree::Run after = presolve(run, budget);
    if (board.result().status == Status::infeasible) {
      ASSERT_TRUE(before.empty()) << seed;
    } else {
      ASSERT_EQ(trees_below(after, infinite_cost), before) << seed;
      reduced += after.problem().edge_count() < run.problem().edge_count() ? 1 : 0;
    }
  }
  EXPECT_GT(reduced, 500U);
}

TEST(Presolve, SeesADisconnectionEvenWhenStopped) {
  // The bridge at vertex 0 conflicts with both edges that lead on from vertex 1.
  Instance instance;
  instance.vertices = 4;
  instance.edges = {{0, 1, 1}, {1, 2, 2}, {1, 3, 3}, {2, 3, 4}};
  instance.conflicts = {{0, 1}, {0, 2}};
  const Options options;
  Budget budget({.work = 1});
  Board board(instance, options, budget, false);
  presolve(stabletree::Run(board, options), budget);
  EXPECT_EQ(board.result().status, Status::infeasible);
}

TEST(Presolve, ReducedCostsKeepEveryLighterTree) {
  std::size_t reduced = 0;
  const Options options;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const Instance instance = random_instance(7, 16, 16, seed);
    Budget budget;
    Board board(instance, options, budget, false);
    const stabletree::Run run(board, options);
    auto trees = trees_below(run, infinite_cost);
    if (trees.size() < 5) continue;
    std::ranges::sort(trees, {},
                      [&](const EdgeSet& tree) { return total_cost(run.problem().weights, tree); });
    run.offer_tree(trees[4]);
    LinearBound linear(run, RowFamily::cliques_and_cycles);
    Budget brief({.work = seed % 20});
    linear.tighten(LinearBound::rough, brief);
    const stabletree::Run after = linear.fix_edges(0, budget);
    ASSERT_EQ(trees_below(after, board.best().cutoff()), trees_below(run, board.best().cutoff())) << seed;
    reduced += after.reduction() != nullptr ? 1 : 0;
  }
  EXPECT_GT(reduced, 100U);
}

TEST(Presolve, DoesNotDependOnTheThreads) {
  const Instance instance = random_instance(40, 100, 230, 5);
  const Options options;
  const auto reduction_at = [&](int threads) {
    Budget budget;
    Board board(instance, options, budget, false);
    std::pair<std::vector<EdgeId>, std::size_t> summary;
    on_threads(threads, [&] {
      const stabletree::Run after = presolve(stabletree::Run(board, options), budget);
      ASSERT_NE(after.reduction(), nullptr);
      summary = {after.reduction()->source, after.problem().conflicts.conflict_count()};
    });
    return summary;
  };
  EXPECT_EQ(reduction_at(1), reduction_at(8));
}

}  // namespace
}  // namespace stabletree::test
