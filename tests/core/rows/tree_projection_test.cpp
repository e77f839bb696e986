#include "core/rows/tree_projection.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "core/support/random.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree {
namespace {

constexpr std::uint32_t vertices = 7;

struct Point {
  explicit Point(std::uint64_t seed)
      : problem(test::problem_of(test::random_instance(vertices, 13, 0, seed))) {
    Random random(seed);
    for (const EdgeId edge : problem.edges()) {
      edges.push_back(edge);
      x.push_back(static_cast<float>(random.below(8)) / 8);
    }
  }

  float excess(const std::vector<bool>& set) const {
    auto sum = static_cast<float>(1 - std::count(set.begin(), set.end(), true));
    for (const EdgeId edge : problem.edges()) {
      if (set[problem.graph.ends[edge].u] && set[problem.graph.ends[edge].v]) sum += x[edge];
    }
    return sum;
  }

  float worst_excess() const {
    float worst = 0;
    for (unsigned bits = 1; bits < 1U << vertices; ++bits) {
      std::vector<bool> set(vertices);
      for (unsigned vertex = 0; vertex < vertices; ++vertex) set[vertex] = ((bits >> vertex) & 1U) != 0;
      worst = std::max(worst, excess(set));
    }
    return worst;
  }

  Problem problem;
  std::vector<EdgeId> edges;
  std::vector<float> x;
};

TEST(TreeProjection, RepeatedProjectionMeetsEveryRow) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Point point(seed);
    // Away from 0 and 1, which the rows leave to the cone.
    for (float& value : point.x) value = 0.3F + value / 2;
    const std::vector<float> start = point.x;
    TreeProjection rows(point.problem.graph, seed % 2 == 0);
    rows.rebuild(point.edges, 1);
    for (int round = 0; round < 12; ++round) {
      rows.separate(point.x, 0.01, true);
      rows.rebuild(point.edges, 1);
      for (int call = 0; call < 10; ++call) rows.project(point.x = start, 6);
    }
    EXPECT_LT(point.worst_excess(), 0.02F) << seed;
    EXPECT_NEAR(point.excess(std::vector<bool>(vertices, true)), 0, 1e-2) << seed;
  }
}

}  // namespace
}  // namespace stabletree
