#include "core/sdp/sum_of_squares.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>

#include "core/support/random.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::sdp {
namespace {

std::optional<Split> split_of(const Problem& problem, const SumOfSquares& proof) {
  return evaluate(problem, proof, serial_loop, [] { return false; });
}

/// Arbitrary numbers, on some of the edges in an arbitrary order.
SumOfSquares random_proof(const Problem& problem, Random& random, bool with_vertices) {
  SumOfSquares proof;
  for (const EdgeId edge : problem.edges()) {
    if (random.below(4) != 0) proof.lifted.push_back(edge);
  }
  random.shuffle(std::span(proof.lifted));
  const auto entry = [&] { return static_cast<std::int32_t>(random.below(7)) - 3; };
  for (std::size_t i = 0; i < proof.lifted.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) proof.factor.push_back(entry());
    proof.constant_row.push_back(entry());
    const EdgeId edge = proof.lifted[i];
    if (with_vertices) {
      Product cover{.edge = edge};
      for (std::uint32_t draws = 1 + random.below(problem.tree_size()); draws > 0; --draws) {
        const VertexId vertex{random.below(problem.graph.vertex_count)};
        if (!cover.covers(vertex)) cover.vertices[cover.cover_size++] = vertex;
      }
      proof.products.push_back({cover, random.below(100)});
    }
    const EdgeId seed{random.below(static_cast<std::uint32_t>(problem.edge_count()))};
    Product clique{.edge = edge, .clique_size = 1, .members = {seed}};
    for (const EdgeId other : problem.conflicts.neighbours(seed).first(
             std::min<std::size_t>(problem.conflicts.neighbours(seed).size(), 1))) {
      clique.members[clique.clique_size++] = other;
    }
    proof.products.push_back({clique, random.below(100)});
  }
  return proof;
}

/// Q(y), straight from its definition.
Cost quadratic(const Problem& problem, const SumOfSquares& proof, const test::EdgeSet& set) {
  const auto y = [&](EdgeId edge) { return static_cast<Cost>(std::ranges::count(set, edge)); };
  std::vector<Cost> sum = proof.constant_row;
  for (std::size_t i = 0, next = 0; i < proof.lifted.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) sum[j] += y(proof.lifted[i]) * proof.factor[next++];
  }
  Cost value = 0;
  for (const Cost entry : sum) value += entry * entry;
  for (const auto& [product, weight] : proof.products) {
    Cost count = 0;
    for (const EdgeId edge : product.clique()) count += y(edge);
    for (const EdgeId edge : set) {
      const auto [u, v] = problem.graph.ends[edge];
      count += u != v && (product.covers(u) || product.covers(v)) ? 1 : 0;
    }
    value += weight * y(product.edge) * (product.is_cover() ? count - product.cover_size : 1 - count);
  }
  return value;
}

TEST(SumOfSquares, AnyIntegersGiveAValidSplit) {
  int checked = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const Problem problem = test::problem_of(test::tiny_instance(seed));
    if (problem.tree_size() == 0) continue;
    Random random(seed);
    SumOfSquares proof = random_proof(problem, random, seed % 2 == 0);
    const Split plain = split_of(problem, proof).value();
    proof.exponent = static_cast<int>(random.below(13)) - 9;
    proof.stretch = random.below(3 * plain_stretch);
    const Split scaled = split_of(problem, proof).value();
    const auto sets = test::all_stable_sets(problem.conflicts, problem.tree_size());
    for (const test::EdgeSet& set : sets) {
      const Cost value = quadratic(problem, proof, set);
      ASSERT_GE(total_cost(plain.multipliers, set) - plain.stable_set_bound, value);
      if (plain.trees_only && !is_stable_tree(problem, set)) continue;
      ASSERT_GE(value, 0);
      ASSERT_GE(total_cost(scaled.multipliers, set), scaled.stable_set_bound);
      ++checked;
    }
  }
  EXPECT_GT(checked, 1000);
}

/// A triangle in which edges 0 and 1 conflict, with the square (1 - y_0 - y_1)² times 9.
struct Triangle : testing::Test {
  Problem problem{{3, {{VertexId{0}, VertexId{1}}, {VertexId{1}, VertexId{2}}, {VertexId{0}, VertexId{2}}}},
                  {3, std::vector<Conflict>{{0, 1}}},
                  {0, 0, 0}};
  SumOfSquares proof{
      .lifted = {EdgeId{0}, EdgeId{1}}, .factor = {-3, -3, 0}, .constant_row = {3, 0}, .products = {}};
};

TEST_F(Triangle, ASquareProvesAConflict) {
  const Split split = split_of(problem, proof).value();
  EXPECT_EQ(split.multipliers, (std::vector<Cost>{-9, -9, 0}));
  EXPECT_EQ(split.stable_set_bound, -9);
  EXPECT_FALSE(split.trees_only);
}

TEST_F(Triangle, RoundsTheSafeWay) {
  proof.exponent = -1;
  proof.stretch = plain_stretch / 3;
  const Split split = split_of(problem, proof).value();
  EXPECT_EQ(split.multipliers, (std::vector<Cost>{-1, -1, 0}));
  EXPECT_EQ(split.stable_set_bound, -2);
}

TEST_F(Triangle, RefusesNumbersThatCouldOverflow) {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  const auto refused = [&](const auto& change) {
    SumOfSquares changed = proof;
    change(changed);
    return !split_of(problem, changed);
  };
  const Product product{.edge = EdgeId{0}, .cover_size = 1, .vertices = {VertexId{2}}};
  EXPECT_TRUE(refused([](SumOfSquares& p) { p.factor[1] = 1 << 27; }));
  EXPECT_TRUE(refused([](SumOfSquares& p) { p.constant_row[0] = -most; }));
  EXPECT_TRUE(refused([](SumOfSquares& p) { p.exponent = 60; }));
  EXPECT_TRUE(refused([](SumOfSquares& p) { p.exponent = -200; }));
  EXPECT_TRUE(refused([](SumOfSquares& p) { p.exponent = 50, p.stretch = 1U << 31U; }));
  EXPECT_TRUE(refused([&](SumOfSquares& p) { p.products = {{product, most}}; }));
  EXPECT_TRUE(refused([&](SumOfSquares& p) { p.products = {{product, -1}}; }));
}

TEST_F(Triangle, RefusesACoverOfAllVertices) {
  Product cover{.edge = EdgeId{0}, .cover_size = 2, .vertices = {VertexId{0}, VertexId{1}, VertexId{2}}};
  proof.products = {{cover, 1}};
  EXPECT_TRUE(split_of(problem, proof));
  proof.products[0].product.cover_size = 3;
  EXPECT_FALSE(split_of(problem, proof));
}

TEST_F(Triangle, RefusesProductsThatCanBeNegative) {
  const auto accepted = [&](const Product& product) {
    proof.products = {{product, 1}};
    return split_of(problem, proof).has_value();
  };
  EXPECT_TRUE(accepted({.edge = EdgeId{0}, .clique_size = 2, .members = {EdgeId{0}, EdgeId{1}}}));
  EXPECT_FALSE(accepted({.edge = EdgeId{0}, .clique_size = 2, .members = {EdgeId{0}, EdgeId{2}}}));
  EXPECT_FALSE(accepted({.edge = EdgeId{0}, .clique_size = 2, .members = {EdgeId{0}, EdgeId{0}}}));
  EXPECT_FALSE(accepted({.edge = EdgeId{0}, .cover_size = 2, .vertices = {VertexId{1}, VertexId{1}}}));
  EXPECT_FALSE(accepted({.edge = EdgeId{0}, .clique_size = 1, .cover_size = 1}));
  EXPECT_FALSE(accepted({.edge = EdgeId{2}, .cover_size = 1}));
}

TEST_F(Triangle, ProvesNothingWhenAbandoned) {
  EXPECT_FALSE(evaluate(problem, proof, serial_loop, [] { return true; }));
}

}  // namespace
}  // namespace stabletree::sdp
