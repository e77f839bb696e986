#include "stabletree/decomposition.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/support/random.hpp"
#include "parallel/run/verdict.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

/// Both halves of z(λ) by enumeration.
class Halves {
 public:
  explicit Halves(const Instance& instance) : instance_(instance) {
    const Problem problem = problem_of(instance);
    trees_ = all_spanning_trees(problem.graph);
    sets_ = all_stable_sets(problem.conflicts, problem.tree_size());
  }

  double tree(std::span<const double> multipliers, std::optional<Decision> decision = {}) const {
    return least(trees_, decision, [&](EdgeId edge) { return weight(edge) - multipliers[edge]; });
  }
  double set(std::span<const double> multipliers, std::optional<Decision> decision = {}) const {
    return least(sets_, decision, [&](EdgeId edge) { return multipliers[edge]; });
  }
  double weight(std::uint32_t edge) const {
    return static_cast<double>(instance_.edges[edge].weight) / std::pow(10, instance_.decimals);
  }

 private:
  static double least(const std::vector<EdgeSet>& family, std::optional<Decision> decision,
                      const auto& cost) {
    double best = HUGE_VAL;
    for (const EdgeSet& edges : family) {
      if (decision && (std::ranges::count(edges, decision->edge) > 0) != (decision->side == Fixing::in))
        continue;
      double total = 0;
      for (const EdgeId edge : edges) total += cost(edge);
      best = std::min(best, total);
    }
    return best;
  }

  const Instance& instance_;
  std::vector<EdgeSet> trees_;
  std::vector<EdgeSet> sets_;
};

bool alike(double a, double b) { return a == b || std::abs(a - b) < 1e-7; }

TEST(Decomposition, ValuesAndDirectionsEqualBruteForceWhereverTheMultipliersMove) {
  std::size_t directions = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 30 : 150); ++seed) {
    SCOPED_TRACE(seed);
    Instance instance = tiny_instance(seed);
    std::erase_if(instance.conflicts, [](Conflict pair) { return pair.first == pair.second; });
    const Halves halves(instance);
    Decomposition decomposition(instance);
    Random random(seed);
    std::vector<double> multipliers(instance.edges.size());
    for (int round = 0; round < 9; ++round) {
      const auto point = decomposition.evaluate(multipliers);
      ASSERT_TRUE(point.exact && alike(point.value, halves.tree(multipliers) + halves.set(multipliers)));
      if (std::isinf(point.value) || multipliers.empty()) break;
      double sum = 0;
      for (const std::uint32_t edge : point.tree) sum += halves.weight(edge) - multipliers[edge];
      for (const std::uint32_t edge : point.stable_set) sum += multipliers[edge];
      EXPECT_TRUE(alike(sum, point.value));
      std::vector<std::uint32_t> violated;
      std::ranges::set_symmetric_difference(point.tree, point.stable_set, std::back_inserter(violated));
      const auto found = decomposition.directions();
      EXPECT_TRUE(std::ranges::equal(found, violated, {}, &Decomposition::Direction::edge));
      for (const auto [edge, delta, partial, exact] : found) {
        const Fixing side = std::ranges::count(point.tree, edge) > 0 ? Fixing::in : Fixing::out;
        EXPECT_TRUE(exact);
        EXPECT_TRUE(alike(delta, halves.set(multipliers, {{EdgeId{edge}, side}}) - halves.set(multipliers)));
        EXPECT_TRUE(alike(
            partial, halves.tree(multipliers, {{EdgeId{edge}, opposite(side)}}) - halves.tree(multipliers)));
        ++directions;
      }
      for (std::size_t left = round % 3 == 0 ? multipliers.size() : round % 3; left > 0; --left)
        multipliers[random.below(static_cast<std::uint32_t>(multipliers.size()))] +=
            random.below(41) / 4.0 - 5;
    }
  }
  EXPECT_GT(directions, 200);
}

TEST(Decomposition, ALimitLeavesABoundAndTheNextCallGoesOn) {
  const Instance instance = random_instance(40, 160, 900, 3);
  std::vector<double> multipliers;
  for (const Edge& edge : instance.edges) multipliers.push_back(static_cast<double>(edge.weight));
  Options limits;
  limits.work_limit = 0;
  Decomposition decomposition(instance);
  const auto early = decomposition.evaluate(multipliers, limits);
  EXPECT_FALSE(early.exact);
  EXPECT_TRUE(contains(error_of([&] { decomposition.directions(); }), "evaluated exactly"));
  const auto point = decomposition.evaluate(multipliers);
  EXPECT_TRUE(point.exact && early.value <= point.value);
  const auto rough = decomposition.directions(limits);
  const auto fine = decomposition.directions();
  EXPECT_FALSE(std::ranges::all_of(rough, &Decomposition::Direction::exact));
  for (std::size_t i = 0; i < fine.size(); ++i) EXPECT_TRUE(fine[i].exact && rough[i].delta <= fine[i].delta);
  // The cache answers a second time with no work.
  EXPECT_TRUE(std::ranges::all_of(decomposition.directions(limits), &Decomposition::Direction::exact));
}

TEST(Decomposition, BothHalvesObeyTheFixedEdges) {
  const Instance triangle{"", 3, {{0, 1, 1}, {1, 2, 2}, {0, 2, 4}}, {}};
  for (const auto& [required, forbidden] :
       {std::pair<std::vector<std::uint32_t>, std::vector<std::uint32_t>>{{2}, {1}}, {{0, 2}, {}}}) {
    Options options;
    options.required = required;
    options.forbidden = forbidden;
    const auto point = Decomposition(triangle, options).evaluate({0, -7, 3});
    EXPECT_TRUE(point.exact && point.value == 5);
    EXPECT_TRUE(point.tree == point.stable_set && point.tree == (std::vector<std::uint32_t>{0, 2}));
  }
  EXPECT_TRUE(contains(error_of([&] { Decomposition(triangle).evaluate({0, 1e300, 0}); }), "too far"));
}

TEST(Decomposition, TheMultipliersOfAResultGiveItsBoundOrANoteSaysSo) {
  std::size_t noted = 0;
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Instance instance = random_instance(12, 30, 50, seed);
    Decomposition decomposition(instance);
    for (const Method method : {Method::automatic, Method::mst, Method::kstab, Method::lp, Method::cuts,
                                Method::ascent, Method::decomposition, Method::sdp}) {
      Options options;
      options.method = method;
      const Result result = bound(instance, options);
      if (std::ranges::any_of(result.notes, is_about_multipliers)) {
        EXPECT_TRUE(method == Method::automatic || method == Method::sdp) << seed;
        ++noted;
      } else if (result.dual_value) {
        EXPECT_GE(decomposition.evaluate(result.multipliers).value, *result.dual_value - 1e-6) << seed;
      }
    }
  }
  EXPECT_GT(noted, 0);
}

}  // namespace
}  // namespace stabletree::test
