#include <gtest/gtest.h>

#include <algorithm>

#include "core/search/separator.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

int left_side(const Rows& rows, const Row& row, const EdgeSet& tree) {
  int sum = 0;
  rows.for_each_term(
      row, [&](EdgeId edge, int sign) { sum += std::ranges::binary_search(tree, edge) ? sign : 0; });
  return sum;
}

// Each round has a new x, so that later cuts are derived from earlier ones.
TEST(ZeroHalfCuts, HoldForEveryConflictFreeTree) {
  std::size_t cuts = 0;
  std::size_t negated = 0;
  std::size_t tight = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Problem problem = problem_of(random_instance(7, 15, 6 + seed % 14, seed));
    const ConflictMatrix matrix(problem.conflicts);
    const SearchSpace space{&matrix, problem.weights, problem.tree_size(), &problem.graph};
    Subproblem subproblem;
    subproblem.reset(space);
    Separator separator(chosen_simd());
    Random random(seed);
    for (int round = 0; round < 4; ++round) {
      for (double& x : subproblem.program.x) x = seed % 2 == 0 ? random.fraction() : 0.5 * random.below(3);
      separator.separate(space, subproblem, {.violation = 1e-3, .depth = Separation::thorough}, random);
      separator.separate_zero_half(space, subproblem, 0, random);
    }
    const auto trees = all_stable_trees(problem);
    const Rows& rows = subproblem.program.rows;
    for (const Row& row : rows) {
      if (row.kind != RowKind::zero_half || trees.empty()) continue;
      int most = INT32_MIN;
      for (const EdgeSet& tree : trees) most = std::max(most, left_side(rows, row, tree));
      ASSERT_LE(most, row.limit) << seed;
      ++cuts;
      negated += row.negated > 0 ? 1 : 0;
      tight += most == row.limit ? 1 : 0;
    }
  }
  EXPECT_GT(cuts, 500U);
  EXPECT_GT(negated, 20U);
  EXPECT_GT(tight, cuts / 4);
}

}  // namespace
}  // namespace stabletree::test
