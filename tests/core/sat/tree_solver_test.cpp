#include "core/sat/tree_solver.hpp"

#include <gtest/gtest.h>

#include "core/sat/mending.hpp"
#include "core/support/random.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::sat {
namespace {

using namespace test;

/// Every other one is near the threshold of having a tree.
Problem tight_problem(std::uint64_t seed) {
  return problem_of(seed % 2 == 0 ? tiny_instance(seed / 2) : random_instance(8, 14, 10 + seed % 24, seed));
}

TEST(TreeSolver, AgreesWithBruteForceInEveryVariantAndAcrossPauses) {
  std::size_t refuted = 0;
  std::size_t cut = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Problem problem = tight_problem(seed);
    const std::vector<EdgeSet> trees = all_stable_trees(problem);
    Minor minor = without_free_edges(problem.graph, problem.conflicts.pairs(), problem.weights);
    minor.root = VertexId{Random(seed).below(minor.graph.vertex_count)};
    TreeSolver solver(minor, {.variant = seed % 3, .costs = problem.weights});
    Answer answer = Answer::unknown;
    for (Work work = 1; answer == Answer::unknown; work *= 2) {
      Budget budget({.work = work});
      answer = solver.solve(budget);
    }
    cut += solver.formula().cuts().empty() ? 0 : 1;
    ASSERT_EQ(answer, trees.empty() ? Answer::no_tree : Answer::tree) << seed;
    refuted += trees.empty() ? 1 : 0;
    if (trees.empty()) continue;
    EdgeSet tree = minor.lift(solver.tree());
    std::ranges::sort(tree);
    ASSERT_EQ(std::ranges::count(trees, tree), 1) << seed;
  }
  EXPECT_GT(refuted, 100);
  EXPECT_LT(refuted, 500);
  EXPECT_GT(cut, 5);
}

TEST(TreeSolver, ARegionWithAFreeBorderIsRefutedOnlyIfTheProblemHasNoTree) {
  std::size_t refuted = 0;
  for (std::uint64_t seed = 1; seed < 600; seed += 2) {
    const Problem problem = tight_problem(seed);
    std::vector<VertexId> inside;
    for (const VertexId vertex : problem.graph.vertices()) inside.push_back(vertex);
    Random(seed).shuffle(std::span(inside));
    inside.resize(4 + seed / 2 % 3);
    const Minor minor = with_free_border(problem, incident_edges(problem.graph, serial_loop), inside);
    Budget budget;
    if (TreeSolver(minor, {}).solve(budget) == Answer::tree) continue;
    ++refuted;
    ASSERT_TRUE(all_stable_trees(problem).empty()) << seed;
  }
  EXPECT_GT(refuted, 20);
}

// The path 0-1-2-3 holds the conflict. Any of three edges would mend it.
TEST(Mending, TakesTheCheapestWayOutAndAddsNoConflict) {
  Instance instance{"", 4, {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}, {0, 3, 9}, {0, 2, 2}, {1, 3, 5}}, {{0, 1}}};
  const auto mended = [&] {
    const Problem problem = problem_of(instance);
    Mending mending(problem, {0, 1});
    Budget budget;
    return mending.solve(budget) == Answer::tree ? std::ranges::max(mending.tree()) : no_edge;
  };
  EXPECT_EQ(mended(), EdgeId{4});
  instance.conflicts.push_back({4, 4});
  EXPECT_EQ(mended(), EdgeId{5});
  instance.conflicts.insert(instance.conflicts.end(), {{3, 3}, {5, 5}});
  EXPECT_EQ(mended(), no_edge);
}

}  // namespace
}  // namespace stabletree::sat
