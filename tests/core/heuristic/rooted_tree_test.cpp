#include "core/heuristic/rooted_tree.hpp"

#include <gtest/gtest.h>

#include "core/heuristic/tree_snapshot.hpp"
#include "tests/core/heuristic/cases.hpp"

namespace stabletree::test {
namespace {

/// Whether swapping the tree's edge `dropped` for `added` leaves a tree: so whether it lies on the cycle.
bool can_replace(const Problem& problem, EdgeSet edges, EdgeId dropped, EdgeId added) {
  std::ranges::replace(edges, dropped, added);
  return is_stable_tree(problem, edges);
}

TEST(RootedTree, KeepsItsPathsAndSnapshotsRightThroughExchanges) {
  const Problem problem = problem_of(random_instance(30, 90, 0, 1));
  const Graph& graph = problem.graph;
  const auto score = [&](EdgeId edge) { return static_cast<float>(problem.weights[edge]); };
  Kruskal kruskal;
  kruskal.solve(graph, problem.weights);
  RootedTree tree;
  tree.assign(graph, kruskal.tree());
  TreeSnapshot snapshot;
  Random random(1);
  EdgeSet edges;
  for (int step = 0; step < 500; ++step) {
    tree.copy_edges(edges);
    ASSERT_TRUE(is_stable_tree(problem, edges));
    snapshot.take(graph, tree, score);
    const EdgeId added{random.below(90)};
    EdgeSet path;
    std::vector<VertexId> lower_ends;
    tree.for_path(graph.ends[added], [&](VertexId below, EdgeId edge) {
      path.push_back(edge);
      lower_ends.push_back(below);
      EXPECT_LE(score(edge), snapshot.ceiling(graph.ends[added]));
    });
    for (const EdgeId edge : edges) {
      const bool on_cycle = can_replace(problem, edges, edge, added);
      ASSERT_EQ(std::ranges::count(path, edge), on_cycle ? 1 : 0);
      ASSERT_EQ(snapshot.holds(graph.ends[added], graph.ends[edge]), on_cycle);
    }
    tree.exchange(added, graph.ends[added],
                  lower_ends[random.below(static_cast<std::uint32_t>(path.size()))]);
  }
}

}  // namespace
}  // namespace stabletree::test
