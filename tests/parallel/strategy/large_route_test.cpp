#include <gtest/gtest.h>

#include "core/dual/dual_point.hpp"
#include "core/generate/generator.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/strategy/dispatch.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree {
namespace {

constexpr SizeLimits all_large{0, 0};
constexpr std::array large_methods{Method::kstab,         Method::lp,       Method::cuts, Method::ascent,
                                   Method::decomposition, Method::automatic};

Result run_with(const Instance& instance, std::optional<Method> method, SizeLimits sizes,
                Budget::Limits limits = {}, int threads = 1) {
  const Options options;
  Budget budget(std::move(limits));
  Board board(instance, options, budget, !method || method == Method::automatic, {.size_limits = sizes});
  test::on_threads(threads, [&] { dispatch(Run(board, options), method, budget); });
  return board.result();
}

void expect_sound(const Result& result, std::optional<double> optimum) {
  if (!optimum) {
    EXPECT_FALSE(result.tree);
    return;
  }
  ASSERT_NE(result.status, Status::infeasible);
  EXPECT_LE(result.lower_bound.value(), *optimum + 1e-9);
  EXPECT_GE(result.upper_bound.value_or(*optimum), *optimum - 1e-9);
}

Instance planted(std::uint32_t vertices, std::uint32_t edges, std::uint32_t conflicts) {
  return generate({vertices, edges, conflicts, 1, Family::planted}).instance;
}

TEST(LargeRoute, EndByThemselvesAndAgreeWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Instance instance = test::tiny_instance(seed);
    const auto optimum = test::brute_force_optimum(instance);
    for (const Method method : large_methods) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", method " << static_cast<int>(method));
      expect_sound(run_with(instance, method, all_large), optimum);
    }
  }
}

TEST(LargeRoute, MayStopAtAnyPoll) {
  const Instance instance = test::random_instance(7, 16, 22, 3);
  const auto optimum = test::brute_force_optimum(instance);
  ASSERT_TRUE(optimum);
  for (const Method method : large_methods) {
    for (std::uint64_t polls = 1; polls < 3'000; polls += 1 + polls / 100)
      expect_sound(run_with(instance, method, all_large, test::stop_at_poll(polls)), optimum);
  }
}

TEST(LargeRoute, HandOverToTheSearch) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Instance instance = test::tiny_instance(seed);
    const Result result = run_with(instance, std::nullopt, {.most_small_edges = 0});
    const auto optimum = test::brute_force_optimum(instance);
    expect_sound(result, optimum);
    EXPECT_EQ(result.status, optimum ? Status::optimal : Status::infeasible) << seed;
  }
}

TEST(LargeRoute, ComeCloseToTheLinearProgram) {
  const Instance instance = planted(25, 120, 700);
  const auto value = [&](Method method, SizeLimits sizes) {
    return run_with(instance, method, sizes, {.work = 300'000}).dual_value.value();
  };
  const double pairs = value(Method::lp, {});
  EXPECT_NEAR(value(Method::lp, all_large), pairs, 1e-3 * pairs);
  // Both separate by heuristics, so they end with different rows.
  const double cuts = value(Method::cuts, all_large);
  EXPECT_NEAR(cuts, value(Method::cuts, {}), 1e-2 * cuts);
  EXPECT_GT(cuts, pairs);
}

TEST(LargeRoute, TheLinearBoundDoesNotDependOnTheThreads) {
  const Instance instance = planted(300, 3'000, 15'000);
  EXPECT_EQ(run_with(instance, Method::cuts, {}, {}, 1).dual_value,
            run_with(instance, Method::cuts, {}, {}, 4).dual_value);
}

TEST(LargeRoute, TheAscentReportsAtMostZ) {
  std::uint64_t steps = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Instance instance = test::random_instance(7, 15, 16, seed);
    if (!test::brute_force_optimum(instance)) continue;
    const Result result = run_with(instance, Method::ascent, all_large);
    const Scale scale(instance);
    const Problem problem = make_problem(instance, scale);
    const std::vector<Cost> multipliers = scale.import_multipliers(result.multipliers);
    Kruskal kruskal;
    const Cost z = tree_half(problem, multipliers, kruskal) +
                   test::cheapest(test::all_stable_sets(problem.conflicts, problem.tree_size()), multipliers);
    EXPECT_LE(result.dual_value.value(), scale.total(z) + 1e-6) << seed;
    steps += result.counters.at("steps");
  }
  EXPECT_GT(steps, 0);
}

// Large enough for every loop to have several tasks.
TEST(LargeRoute, OneThreadFixesARunAndMoreReachTheSameGap) {
  const Instance instance = planted(7'000, 70'000, 200'000);
  const auto run = [&](std::optional<Method> method, int threads) {
    return run_with(instance, method, {}, {.work = 400'000}, threads);
  };
  const Result first = run(std::nullopt, 1);
  const Result second = run(std::nullopt, 1);
  EXPECT_TRUE(first.dual_value == second.dual_value && first.tree == second.tree);
  EXPECT_LT(first.gap.value(), 0.01);
  EXPECT_LT(run(std::nullopt, 4).gap.value(), 0.01);
}

TEST(LargeRoute, RegionsImproveTheTreeOfAGrid) {
  constexpr std::uint32_t side = 40;
  Random random(1);
  Instance grid;
  grid.vertices = side * side;
  for (std::uint32_t u = 0; u + side + 1 < grid.vertices; ++u) {
    for (const std::uint32_t step : {1U, side, side + 1})
      grid.edges.push_back({u, u + step, 1 + random.below(100)});
  }
  for (std::uint32_t edge = 0; edge + 4 < grid.edges.size(); ++edge)
    grid.conflicts.push_back({edge, edge + 1 + random.below(4)});
  Options options;
  options.disable = {"cuts", "tiles", "dives", "local-search", "zero-half", "search", "regions"};
  const double assembled = solve(grid, options).upper_bound.value();
  options.disable = {"cuts", "tiles", "dives", "local-search", "zero-half", "presolve"};
  options.work_limit = 100'000;
  Budget budget(limits_of(options));
  Board board(grid, options, budget, true, {.size_limits = all_large});
  test::on_threads(4, [&] { dispatch(stabletree::Run(board, options), std::nullopt, budget); });
  EXPECT_LT(board.result().upper_bound, 0.99 * assembled);
}

TEST(LargeRoute, SolveComesWithinOnePercentBeyondTheMatrix) {
  Options options;
  options.gap = 0.01;
  options.work_limit = 5'000'000;
  EXPECT_EQ(solve(planted(1'700, 17'000, 85'000), options).stop, Stop::gap_limit);
}

}  // namespace
}  // namespace stabletree
