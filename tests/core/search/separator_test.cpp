#include "core/search/separator.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>

#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

std::int32_t count_in(const EdgeSet& set, std::span<const EdgeId> members) {
  return static_cast<std::int32_t>(
      std::ranges::count_if(members, [&](EdgeId edge) { return std::ranges::binary_search(set, edge); }));
}

TEST(Separator, EveryRowIsValidAndBothPathsFindTheSame) {
  std::array<std::size_t, 4> found{};
  std::size_t cycles = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Problem problem = problem_of(random_instance(7, 13, 20, seed));
    const ConflictMatrix matrix(problem.conflicts);
    const SearchSpace space{&matrix, problem.weights, problem.tree_size(), &problem.graph};
    std::array<Subproblem, 2> subproblems;
    for (const Simd simd : {Simd::portable, chosen_simd()}) {
      Subproblem& subproblem = subproblems[simd == Simd::portable && subproblems[0].source.empty() ? 0 : 1];
      Random random(seed);
      subproblem.reset(space);
      for (double& x : subproblem.program.x)
        x = seed % 2 == 0 ? random.fraction() : 0.4 + 0.1 * random.fraction();
      Separator(simd).separate(space, subproblem, {.violation = 1e-3, .depth = Separation::thorough}, random);
    }
    const Rows& rows = subproblems[0].program.rows;
    ASSERT_EQ(rows.size(), subproblems[1].program.rows.size());
    const auto trees = all_spanning_trees(problem.graph);
    for (const Row& row : rows) {
      ++found[static_cast<std::size_t>(row.kind)];
      cycles += row.kind == RowKind::conflict && row.limit > 1 ? 1 : 0;
      for (const EdgeSet& set :
           row.kind == RowKind::conflict ? all_stable_sets(problem.conflicts, row.limit + 1) : trees) {
        const std::int32_t count = count_in(set, rows.members(row));
        ASSERT_TRUE(row.kind == RowKind::cover ? count >= row.limit : count <= row.limit) << seed;
      }
    }
  }
  EXPECT_GT(std::ranges::min(found), 0U);
  EXPECT_GT(cycles, 0U);
}

TEST(SubtourSeparator, FindsARowExactlyWhenASetIsViolated) {
  std::array<int, 2> outcomes{};
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Graph graph = problem_of(random_instance(7, 12, 0, seed)).graph;
    Random random(seed);
    std::vector<double> x(graph.edge_count(), 0.5);
    for (int shift = 0; shift < 10; ++shift) {
      double& from = x[random.below(12)];
      double& to = x[random.below(12)];
      const double amount = std::min({from, 1 - to, 0.25});
      from -= amount;
      to += amount;
    }
    bool violated = false;
    for (unsigned set = 1; set < 1U << graph.vertex_count; ++set) {
      double inside = 0;
      for (const EdgeId edge : graph.edges())
        inside += ((set >> graph.ends[edge].u) & (set >> graph.ends[edge].v) & 1U) * x[edge];
      violated = violated || inside > std::popcount(set) - 1;
    }
    Rows rows;
    SubtourSeparator().separate_exactly(graph, x, 1e-6, rows);
    ASSERT_EQ(rows.size() > 0, violated) << seed;
    ++outcomes[violated ? 1 : 0];
  }
  EXPECT_GT(std::ranges::min(outcomes), 50);
}

}  // namespace
}  // namespace stabletree::test
