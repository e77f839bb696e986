#include "core/linear/primal_dual.hpp"

#include <gtest/gtest.h>

#include <array>
#include <limits>

#include "core/rows/pricing.hpp"
#include "core/support/random.hpp"

namespace stabletree::test {
namespace {

LinearProgram random_program(std::uint64_t seed) {
  Random random(seed);
  LinearProgram program;
  std::vector<EdgeId> all;
  for (const EdgeId edge : Ids<EdgeId>(40)) {
    all.push_back(edge);
    program.costs.push_back(random.below(1000));
    program.x.push_back(random.fraction());
  }
  program.rows.add(RowKind::size, all, 10);
  for (int row = 0; row < 30; ++row) {
    random.shuffle(std::span(all));
    program.rows.add(row % 5 == 0 ? RowKind::cover : RowKind::conflict,
                     std::span(all).first(2 + random.below(7)), 1);
  }
  return program;
}

TEST(PrimalDual, VectorAndPortablePathsAgreeToTheBit) {
  const std::vector<Simd> paths = supported_simd();
  if (paths.size() == 1) GTEST_SKIP() << "this processor has only the portable path";
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    std::array programs{random_program(seed), random_program(seed)};
    std::array solvers{LaneSolver(Simd::portable), LaneSolver(paths[1 + seed % (paths.size() - 1)])};
    for (std::size_t i = 0; i < 2; ++i) {
      solvers[i].load(programs[i]);
      for (const EdgeId lane : Ids<EdgeId>(LaneSolver::lanes))
        solvers[i].fix(lane, {lane, lane % 2 == 0 ? Fixing::in : Fixing::out});
      solvers[i].iterate(40, 100);
    }
    for (std::size_t lane = 0; lane < LaneSolver::lanes; ++lane) {
      for (std::size_t i = 0; i < 2; ++i) solvers[i].store(lane, programs[i]);
      ASSERT_EQ(solvers[0].estimate(lane), solvers[1].estimate(lane));
      ASSERT_EQ(programs[0].x, programs[1].x);
    }
  }
}

TEST(PrimalDual, EachLaneSolvesItsOwnVariant) {
  LinearProgram program{{10, 20, 30, 70}, {}, {0, 0, 0, 0}};
  const std::array edges{EdgeId{0}, EdgeId{1}, EdgeId{2}, EdgeId{3}};
  program.rows.add(RowKind::size, edges, 2);
  program.rows.add(RowKind::conflict, std::span(edges).first(2), 1);
  LaneSolver solver;
  for (std::size_t lane = 0; const double optimum : {10 + 30, 20 + 30, 10 + 70}) {
    for (int restart = 0; restart < 20; ++restart) {
      solver.load(program);
      solver.fix(1, {EdgeId{0}, Fixing::out});
      solver.fix(2, {EdgeId{3}, Fixing::in});
      solver.iterate(50, 20);
      solver.store(lane, program);
    }
    EXPECT_NEAR(solver.estimate(lane++), optimum, 1e-2);
  }
}

TEST(Pricing, WildMultipliersNeitherOverflowNorTurnNegative) {
  Rows rows;
  constexpr double infinity = std::numeric_limits<double>::infinity();
  std::uint32_t other = 0;
  for (const double multiplier : {infinity, -infinity, infinity - infinity, 1e300, -5.0, 1e18}) {
    rows.add(RowKind::conflict, std::array{EdgeId{0}, EdgeId{++other}}, 1, multiplier);
  }
  Pricing pricing;
  pricing.compute(std::vector<Cost>(7), rows);
  for (const Cost multiplier : pricing.multipliers) EXPECT_GE(multiplier, 0);
  EXPECT_GT(pricing.penalty, 0);
  EXPECT_LT(pricing.penalty, infinite_cost / 16);
  EXPECT_EQ(pricing.reduced_costs[0], pricing.penalty);
}

}  // namespace
}  // namespace stabletree::test
