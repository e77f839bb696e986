#include "core/generate/generator.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "core/generate/sampling.hpp"
#include "core/io/names/edge_index.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

void expect_sound(const Recipe& recipe) {
  const auto [instance, tree] = generate(recipe);
  EXPECT_EQ(instance.edges.size(), recipe.edges);
  EXPECT_EQ(EdgeIndex(instance).first_repeat(), EdgeIndex::absent);
  EXPECT_TRUE(std::all_of(instance.edges.begin(), instance.edges.end(), [&](const Edge& edge) {
    return edge.u < edge.v && edge.v < recipe.vertices && edge.weight >= 1 && edge.weight <= 1000;
  }));
  Problem problem = problem_of(instance);
  EXPECT_EQ(problem.conflicts.conflict_count(), recipe.conflicts);  // so they are distinct
  if (recipe.family == Family::random) problem.conflicts = ConflictGraph(*recipe.edges, {});
  std::vector<EdgeId> edges;
  edges.reserve(tree.size());
  for (const std::uint32_t edge : tree) edges.push_back(EdgeId{edge});
  EXPECT_TRUE(is_stable_tree(problem, edges));
}

TEST(Generator, IsSoundFromEmptyToFull) {
  for (std::uint32_t vertices = 1; vertices <= 8; ++vertices) {
    for (std::uint32_t edges = vertices - 1; edges <= pair_count(vertices); ++edges) {
      for (const Family family : {Family::random, Family::planted}) {
        const auto most = static_cast<std::uint32_t>(
            pair_count(edges) - (family == Family::planted ? pair_count(vertices - 1) : 0));
        for (const std::uint32_t count : {0U, most / 2, most})
          expect_sound({vertices, edges, count, edges, family});
        EXPECT_THROW(generate({vertices, edges, most + 1, 0, family}), Error);
      }
    }
  }
  expect_sound({20'000, 100'000, 50'000, 1, Family::planted});  // more pairs than 32 bits count
}

TEST(Generator, RefusesImpossibleGraphs) {
  EXPECT_THROW(generate({0, 0, 0}), Error);
  EXPECT_THROW(generate({5, 3, 0}), Error);
  EXPECT_THROW(generate({5, 11, 0}), Error);
}

TEST(Generator, ThePlantedTreeHasOrdinaryWeightsAndPositions) {
  const auto [instance, tree] = generate({10'001, 50'000, 0, 3, Family::planted});
  double weight = 0;
  double position = 0;
  for (const std::uint32_t edge : tree) {
    weight += static_cast<double>(instance.edges[edge].weight) / 10'000;
    position += edge / 10'000.0;
  }
  EXPECT_NEAR(weight, 500.5, 12);  // four standard deviations
  EXPECT_NEAR(position, 25'000, 600);
}

TEST(Generator, EveryLabelledTreeIsEquallyLikely) {
  std::map<unsigned, int> counts;
  for (std::uint64_t seed = 0; seed < 16'000; ++seed) {
    unsigned tree = 0;
    for (const Edge& edge : generate({4, 3, 0, seed}).instance.edges) tree |= 1U << (4 * edge.u + edge.v);
    ++counts[tree];
  }
  EXPECT_EQ(counts.size(), 16);
  for (const auto& [tree, count] : counts) EXPECT_NEAR(count, 1000, 130);
}

TEST(Sampling, EverySubsetIsEquallyLikely) {
  Random random(1);
  std::map<unsigned, int> counts;
  for (int draw = 0; draw < 10'000; ++draw) {
    unsigned subset = 0;
    for (const std::uint64_t number : sample_distinct(5, 3, random)) subset |= 1U << number;
    ++counts[subset];
  }
  EXPECT_EQ(counts.size(), 10);
  for (const auto& [subset, count] : counts) EXPECT_NEAR(count, 1000, 130);
}

}  // namespace
}  // namespace stabletree::test
