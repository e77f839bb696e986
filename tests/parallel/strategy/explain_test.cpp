#include <gtest/gtest.h>

#include "stabletree/stabletree.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

bool leaves_a_tree(Instance instance, std::vector<Conflict> conflicts) {
  instance.conflicts = std::move(conflicts);
  return brute_force_optimum(instance).has_value();
}

TEST(Explanation, LeavesNoTreeAndIsMinimal) {
  const ManyThreads many;
  std::size_t explained = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 60 : 300); ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance =
        seed % 2 == 0 ? tiny_instance(seed) : random_instance(7, 12, 12 + seed % 20, seed);
    Options options;
    options.explain = true;
    options.threads = 1 + seed % 3;
    options.workers = seed % 5 == 0 ? 128 : 0;
    const Result result = solve(instance, options);
    ASSERT_EQ(result.explanation.has_value(), !brute_force_optimum(instance));
    if (!result.explanation) continue;
    ++explained;
    const auto& [conflicts, minimal] = *result.explanation;
    ASSERT_TRUE(minimal);
    ASSERT_FALSE(leaves_a_tree(instance, conflicts));
    for (const Conflict conflict : conflicts) {
      ASSERT_GT(std::ranges::count(instance.conflicts, conflict) +
                    std::ranges::count(instance.conflicts, Conflict{conflict.second, conflict.first}),
                0);
      std::vector<Conflict> others = conflicts;
      std::erase(others, conflict);
      ASSERT_TRUE(leaves_a_tree(instance, others));
    }
  }
  EXPECT_GT(explained, 15);
}

TEST(Explanation, HoldsWheneverALimitEndsTheShrinking) {
  const Instance instance = random_instance(8, 15, 60, 1);
  Options options;
  options.explain = true;
  options.threads = 1;
  std::size_t unfinished = 0;
  for (std::uint64_t work = 1;; work += 1 + work / 4) {
    options.work_limit = work;
    const Result result = solve(instance, options);
    if (!result.explanation) continue;
    ASSERT_FALSE(leaves_a_tree(instance, result.explanation->conflicts)) << work;
    if (result.explanation->minimal) break;
    ++unfinished;
  }
  EXPECT_GT(unfinished, 3);
}

TEST(NearestTree, NamesExactlyTheConflictsThatItHolds) {
  const Instance instance = random_instance(8, 15, 60, 1);
  const Result result = solve(instance, {});
  ASSERT_TRUE(result.nearest);
  const NearTree nearest = result.nearest.value_or(NearTree());
  EXPECT_EQ(nearest.violated.size(), nearest.conflicts);
  for (const auto [a, b] : instance.conflicts) {
    const bool held =
        std::ranges::binary_search(nearest.tree, a) && std::ranges::binary_search(nearest.tree, b);
    EXPECT_EQ(std::ranges::count(nearest.violated, Conflict{std::min(a, b), std::max(a, b)}), held ? 1 : 0);
  }
}

}  // namespace
}  // namespace stabletree::test
