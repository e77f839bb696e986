#include <gtest/gtest.h>

#include "core/generate/generator.hpp"
#include "core/rows/pricing.hpp"
#include "core/tiles/tiled_program.hpp"
#include "core/tree/kruskal.hpp"
#include "parallel/machine/parallel_loop.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

constexpr TiledProgram::Effort with_cuts{.steps = 60, .separation = {.violation = 0.02, .cuts = 2}};

Problem on_points(std::uint32_t count, Family family = Family::angles) {
  return problem_of(generate({count, {}, {}, 1, family}).instance);
}

Cost bound_of(const Problem& problem, const TiledProgram& program) {
  Pricing pricing;
  pricing.compute(problem.weights, program.given_rows());
  return Kruskal().solve(problem.graph, pricing.reduced_costs) - pricing.penalty;
}

TEST(Locality, TellsGeometricConflictsFromRandomOnes) {
  EXPECT_GT(locality(on_points(500), serial_loop), 0.9);
  EXPECT_GT(locality(on_points(500, Family::crossings), serial_loop), 0.9);
  EXPECT_LT(locality(problem_of(random_instance(500, 3'000, 9'000, 1)), serial_loop), 0.1);
  EXPECT_LT(locality(problem_of(random_instance(40, 700, 9'000, 1)), serial_loop), 0.1);
}

TEST(Tiling, KeepsMostEdgesInsideAndMovesItsBorders) {
  const Problem problem = Renumbered(on_points(3'000), serial_loop).problem;
  const auto incidence = incident_edges(problem.graph, serial_loop);
  std::vector<int> cuts(problem.edge_count());
  for (std::uint64_t pass = 0; pass < 6; ++pass) {
    const Tiling tiling(problem.graph, incidence, 150, Random(pass), serial_loop);
    ASSERT_EQ(tiling.vertices.values.size(), problem.graph.vertex_count);
    for (const EdgeId edge : problem.edges())
      cuts[edge] +=
          tiling.tile_of[problem.graph.ends[edge].u] != tiling.tile_of[problem.graph.ends[edge].v] ? 1 : 0;
  }
  EXPECT_LT(std::accumulate(cuts.begin(), cuts.end(), 0), std::ssize(cuts));
  EXPECT_LT(std::ranges::count(cuts, 6), std::ssize(cuts) / 100);
}

TEST(Tiling, AHubDoesNotGatherEverything) {
  Graph star{5'000, {}};
  for (std::uint32_t leaf = 1; leaf < star.vertex_count; ++leaf)
    star.ends.push_back({VertexId{0}, VertexId{leaf}});
  const Tiling tiling(star, incident_edges(star, serial_loop), 100, Random(1), serial_loop);
  for (std::size_t tile = 0; tile < tiling.size(); ++tile) EXPECT_LT(tiling.vertices[tile].size(), 200);
}

TEST(TiledProgram, EveryRowOfTinyTilesHoldsForEveryTree) {
  std::array<std::size_t, row_kinds.size()> found{};
  for (std::uint64_t seed = 0; seed < (sanitized ? 40 : 200); ++seed) {
    const Problem problem = problem_of(random_instance(8, 17, 14 + seed % 12, seed, seed % 4 == 0 ? 2 : 30));
    const std::vector<EdgeSet> trees = all_stable_trees(problem);
    TiledProgram program(problem, 2 + seed % 7, seed, serial_loop, chosen_simd());
    Budget budget;
    for (int round = 0; round < 8; ++round) {
      program.take_round(with_cuts, {}, budget);
      ASSERT_LE(bound_of(problem, program), cheapest(trees, problem.weights)) << seed;
      const Rows rows = program.given_rows();
      for (const EdgeSet& tree : trees) {
        std::vector<double> y(problem.edge_count());
        for (const EdgeId edge : tree) y[edge] = 1;
        for (const Row& row : rows) ASSERT_LE(rows.violation(row, y), 0) << seed;
      }
      for (const Row& row : rows) found[static_cast<std::size_t>(row.kind)] += trees.size();
    }
  }
  for (const RowKind kind : {RowKind::conflict, RowKind::subtour, RowKind::zero_half})
    EXPECT_GT(found[static_cast<std::size_t>(kind)], 0);
}

TEST(TiledProgram, DependsOnNeitherTheThreadsNorTheVectorPath) {
  const Problem problem = on_points(sanitized ? 600 : 3'000);
  const auto x_after_rounds = [&](int threads, Simd simd) {
    std::vector<double> x;
    on_threads(threads, [&] {
      TiledProgram program(problem, 100, 1, parallel_loop, simd);
      Budget budget;
      for (int round = 0; round < 4; ++round) program.take_round(with_cuts, {}, budget);
      x = program.given_x();
    });
    return x;
  };
  const std::vector<double> expected = x_after_rounds(1, supported_simd().front());
  for (const Simd simd : supported_simd()) EXPECT_EQ(x_after_rounds(4, simd), expected);
}

}  // namespace
}  // namespace stabletree::test
