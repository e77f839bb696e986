#include "core/model/large_cliques.hpp"

#include <gtest/gtest.h>

#include "tests/support/tiny.hpp"

namespace stabletree {
namespace {

TEST(LargeCliques, FindsEachPlantedCliqueOnceAmongRandomConflicts) {
  constexpr std::uint32_t size = 60;
  constexpr std::uint32_t planted = 5;
  Instance instance = test::random_instance(100, 400, 600, 1);
  for (std::uint32_t a = 0; a < size * planted; ++a) {
    for (std::uint32_t b = a % planted; b < a; b += planted) instance.conflicts.push_back({a, b});
  }
  const Problem problem = test::problem_of(instance);
  const LargeCliques cliques(problem.conflicts);
  ASSERT_EQ(cliques.all().size(), planted);
  for (const std::vector<EdgeId>& clique : cliques.all()) {
    ASSERT_EQ(clique.size(), size);
    for (const EdgeId edge : clique) {
      EXPECT_EQ(edge % planted, clique.front() % planted);
      EXPECT_EQ(cliques.all().at(cliques.home(edge)), clique);
    }
  }
  EXPECT_EQ(cliques.home(EdgeId{size * planted}), LargeCliques::none);
}

TEST(LargeCliques, AreCliquesWhereConflictsAreDense) {
  const Problem problem = test::problem_of(test::random_instance(20, 80, 5'000, 2));
  const LargeCliques cliques(problem.conflicts);
  ASSERT_FALSE(cliques.all().empty());
  for (const std::vector<EdgeId>& clique : cliques.all()) {
    for (const EdgeId a : clique) {
      for (const EdgeId b : clique)
        ASSERT_TRUE(a == b || std::ranges::count(problem.conflicts.neighbours(a), b) == 1);
    }
  }
}

}  // namespace
}  // namespace stabletree
