// A program written against the headers of releases 33e552b and 773c6fe. It names every public field, and
// fills the structs by position too, so a new field must come last.
#include <gtest/gtest.h>

#include "stabletree/stable_set.hpp"
#include "stabletree/stabletree.hpp"

namespace stabletree {
namespace {

const Instance triangle{"triangle", 3, {{0, 1, 10, false}, {1, 2, 20, false}, {0, 2, 40, false}},
                        {{0, 1}},   1, 0};

TEST(ReleasedInterface, InstancesKeepTheirFields) {
  EXPECT_EQ(triangle.edges[2], (Edge{.u = 0, .v = 2, .weight = 40, .rounded = false}));
  EXPECT_EQ(triangle.conflicts[0], (Conflict{.first = 0, .second = 1}));
  EXPECT_TRUE(triangle.name == "triangle" && triangle.vertices == 3 && triangle.decimals == 1 &&
              triangle.first_vertex == 0);
  EXPECT_THROW(read_instance("absent.gcc"), Error);
  EXPECT_FALSE(version().empty());
}

TEST(ReleasedInterface, EnumeratorsKeepTheirValues) {
  const auto count_up = [](auto... values) {
    int next = 0;
    return ((static_cast<int>(values) == next++) && ...);
  };
  EXPECT_TRUE(count_up(Method::automatic, Method::mst, Method::kstab, Method::lp, Method::cuts,
                       Method::ascent, Method::decomposition, Method::sdp));
  EXPECT_TRUE(count_up(StepRule::midpoint, StepRule::breakpoint) &&
              count_up(Selection::best, Selection::first));
  EXPECT_TRUE(count_up(Status::bounded, Status::optimal, Status::infeasible));
  EXPECT_TRUE(count_up(Stop::converged, Stop::time_limit, Stop::work_limit, Stop::gap_limit,
                       Stop::memory_limit, Stop::interrupted));
}

TEST(ReleasedInterface, OptionsAndResultsKeepTheirFields) {
  Progress last;
  const Observer observer = [&](const Progress& progress) { last = progress; };
  const Options options{.method = Method::ascent,
                        .step = StepRule::midpoint,
                        .select = Selection::best,
                        .presolve = false,
                        .time_limit = 60,
                        .work_limit = 1'000'000,
                        .gap = 0,
                        .memory_limit = 100,
                        .threads = 1,
                        .seed = 1,
                        .multipliers = {0, 0, 0},
                        .initial_solution = {1, 2},
                        .certificate = {},
                        .checkpoint = {},
                        .observer = observer,
                        .stop = {}};
  EXPECT_LE(bound(triangle, options).lower_bound, 5);
  const Result result = WriteError(Error("cause"), solve(triangle, options)).result();
  EXPECT_TRUE(result.status == Status::optimal && result.stop == Stop::converged && result.threads == 1);
  EXPECT_TRUE(result.dual_value > 4 && result.lower_bound == 5 && result.upper_bound == 5 && result.gap == 0);
  EXPECT_EQ(result.tree, (std::vector<std::uint32_t>{0, 2}));
  EXPECT_EQ(result.multipliers.size(), 3U);
  const Phase& phase = result.phases.at(0);
  EXPECT_TRUE(phase.name == "set-up" && phase.seconds <= result.seconds && phase.bound_gain == 0 &&
              phase.trees == 1);
  EXPECT_TRUE(last.seconds <= result.seconds && !last.phase.empty() &&
              last.work <= result.counters.at("work"));
  EXPECT_TRUE(last.dual_value == result.dual_value && last.upper_bound == 5 && !last.edge && !last.step);
}

TEST(ReleasedInterface, WhatTheSecondReleaseAddedStays) {
  const Decimal decimal{15, -1, false, false};
  EXPECT_EQ(decimal, (Decimal{.digits = 15, .exponent = -1, .negative = false, .truncated = false}));
  const Instance path{"path", 3, {{0, 1, 1}, {1, 2, 1}}, {{0, 1}}, 0, 0, {}, {"a", "b", "c"}, {"ab", "bc"}};
  EXPECT_TRUE(path.exact_weights.empty() && path.vertex_names.size() == 3 && path.edge_ids.size() == 2);
  EXPECT_THROW(read_tables("absent.csv", ""), Error);
  EXPECT_EQ(static_cast<int>(StepRule::joint), 2);

  const Options options{Method::ascent,
                        StepRule::joint,
                        Selection::best,
                        true,
                        60,
                        1'000'000,
                        0,
                        100,
                        1,
                        1,
                        {},
                        {},
                        {},
                        {},
                        {},
                        {}};
  const Result result = bound(path, options);
  const NearTree nearest = result.nearest.value();
  EXPECT_TRUE(nearest.conflicts == 1 && nearest.weight == 2 && nearest.tree.size() == 2);
  EXPECT_EQ(result.notes.size(), 1);
  EXPECT_GT(result.phases.at(0).busy_cores, 0);
}

TEST(ReleasedInterface, TheOracleKeepsItsFields) {
  const StableSetResult result = cheapest_stable_set(
      {.costs = {1, 2, 4, 0}, .conflicts = {{0, 1}}, .size = 2, .forced_in = {1}, .forced_out = {3}});
  EXPECT_TRUE(result.status == Status::optimal && result.stop == Stop::converged && result.lower_bound == 6 &&
              result.cost == 6);
  EXPECT_EQ(result.members, (std::vector<std::uint32_t>{1, 2}));
}

}  // namespace
}  // namespace stabletree
