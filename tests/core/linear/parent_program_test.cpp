#include <gtest/gtest.h>

#include "core/generate/generator.hpp"
#include "core/linear/parent_program.hpp"
#include "core/rows/pricing.hpp"
#include "core/tree/kruskal.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

Cost bound_after_steps(const Problem& problem, std::size_t steps, Simd simd) {
  ParentProgram program(problem, serial_loop, simd);
  Budget budget;
  program.iterate(steps, budget);
  Rows rows;
  program.store(rows);
  for (const Row& row : rows)
    EXPECT_TRUE(problem.conflicts.adjacent(rows.members(row)[0], rows.members(row)[1]));
  Pricing pricing;
  pricing.compute(problem.weights, rows);
  return Kruskal().solve(problem.graph, pricing.reduced_costs) - pricing.penalty;
}

TEST(ParentProgram, ItsMultipliersBoundEveryTree) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Problem problem = problem_of(tiny_instance(seed));
    ASSERT_LE(bound_after_steps(problem, seed, chosen_simd()),
              cheapest(all_stable_trees(problem), problem.weights))
        << seed;
  }
}

TEST(ParentProgram, ConvergesOnARandomGraphAndAlikeOnBothPaths) {
  const Problem problem = problem_of(generate({5'000, 30'000, 80'000, 1, Family::planted}).instance);
  EXPECT_TRUE(ParentProgram::suits(problem, serial_loop));
  const Cost early = bound_after_steps(problem, 90, chosen_simd());
  EXPECT_EQ(bound_after_steps(problem, 90, Simd::portable), early);
  EXPECT_GT(early, bound_after_steps(problem, 0, chosen_simd()) / 10 * 11);
  EXPECT_GT(early, bound_after_steps(problem, 300, chosen_simd()) / 100 * 99);
}

TEST(ParentProgram, DoesNotSuitAGraphOfTriangles) {
  Instance strip;
  strip.vertices = 1'000;
  for (std::uint32_t u = 0; u + 2 < strip.vertices; ++u) {
    for (const std::uint32_t step : {1, 2}) strip.edges.push_back({u, u + step, step * 100 + u * 37 % 91});
  }
  EXPECT_FALSE(ParentProgram::suits(problem_of(strip), serial_loop));
}

}  // namespace

}  // namespace stabletree::test
