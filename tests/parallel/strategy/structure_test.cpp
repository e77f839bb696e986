// Instances whose conflicts follow the graph: independent parts, and {0,½}-cuts.
#include <gtest/gtest.h>

#include "core/certificate/check/certificate.hpp"
#include "core/generate/generator.hpp"
#include "core/presolve/parts.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

Result solve_and_check(const Instance& instance, Options options) {
  const Scratch scratch;
  options.certificate = scratch / "proof";
  Result result = solve(instance, options);
  const auto verdict = check::check_certificate(instance, file_source(options.certificate));
  EXPECT_EQ(verdict.fault, "");
  EXPECT_EQ(verdict.status, result.status);
  return result;
}

TEST(Parts, AreWhatNoCycleAndNoConflictJoins) {
  const Instance triangle{"", 3, {{0, 1, 1}, {1, 2, 2}, {2, 0, 3}}, {}};
  Instance chain = triangle;
  append_block(chain, triangle);
  append_block(chain, triangle);
  Budget budget;
  EXPECT_EQ(independent_parts(problem_of(chain), 3, budget).size(), 3);
  chain.conflicts.push_back({0, 7});
  const auto parts = independent_parts(problem_of(chain), 6, budget);
  ASSERT_EQ(parts.size(), 2);
  EXPECT_EQ(parts[1], (EdgeSet{EdgeId{3}, EdgeId{4}, EdgeId{5}}));
  EXPECT_TRUE(independent_parts(problem_of(chain), 5, budget).empty());
}

TEST(Parts, HaveTheTreesOfTheWholeBetweenThem) {
  std::size_t splits = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Problem problem = problem_of(random_instance(9, 10 + seed % 4, seed % 4, seed));
    Budget budget;
    const auto parts = independent_parts(problem, SIZE_MAX, budget);
    std::size_t trees = 1;
    for (const Problem& part : part_problems(problem, parts, serial_loop))
      trees *= all_stable_trees(part).size();
    ASSERT_EQ(trees, all_stable_trees(problem).size()) << seed;
    splits += parts.size() > 2 ? 1 : 0;
  }
  EXPECT_GT(splits, 50);
}

void expect_linear_work(std::uint32_t count) {
  Instance chain{"", 1, {}, {}};
  double optimum = 0;
  for (std::uint32_t i = 0; i < count; ++i) {
    const Instance block = generate({6, 15, 25, i % 50, Family::planted}).instance;
    optimum += brute_force_optimum(block).value();
    append_block(chain, block);
  }
  Options options;
  options.threads = 1;  // on more, the work of other techniques before the split depends on the clock
  options.work_limit = 1'500 * count;
  const Result result = solve_and_check(chain, options);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.upper_bound, optimum);
}

TEST(Parts, HundredsOfTinyOnesCloseInWorkThatIsLinear) {
  expect_linear_work(200);  // few enough edges to be probed
  expect_linear_work(sanitized ? 400 : 1'500);
}

TEST(Parts, TheirOptimaAddUpAtEveryStop) {
  std::uint64_t parts = 0;
  for (std::uint32_t seed = 0; seed < 3; ++seed) {
    Instance chain{"", 1, {}, {}};
    double optimum = 0;
    for (std::uint32_t i = 0; i < 4; ++i) {
      const Instance block =
          generate({16 + 2 * i, 70 + 10 * i, 330 + 70 * i, 4 * seed + i, Family::planted}).instance;
      optimum += solve(block).upper_bound.value();
      append_block(chain, block);
    }
    Options options;
    options.threads = 1 + seed;
    Result whole = solve_and_check(chain, options);
    EXPECT_EQ(whole.status, Status::optimal);
    EXPECT_EQ(whole.upper_bound, optimum);
    parts += whole.counters["parts"];
    for (const std::uint64_t divisor : {2, 4}) {
      options.work_limit = whole.counters["work"] / divisor;
      EXPECT_LE(solve_and_check(chain, options).lower_bound, optimum);
    }
  }
  EXPECT_GE(parts, 8);
}

// A job may be cut short before it has begun, or just after a restart.
TEST(ZeroHalfCuts, AStopAtAnyGainLeavesACertificateThatChecks) {
  const Instance instance = generate({70, {}, {}, 2, Family::angles, 100}).instance;
  Options options;
  options.threads = 1;
  options.deterministic = true;
  options.workers = 8;
  options.disable = {"search"};
  Result result;
  for (int stop_at = 1; result.stop != Stop::converged || stop_at == 1; stop_at += sanitized ? 8 : 1) {
    std::stop_source source;
    options.stop = source.get_token();
    options.observer = [&, left = stop_at](const Progress&) mutable {
      if (--left == 0) source.request_stop();
    };
    result = solve_and_check(instance, options);
  }
  EXPECT_GT(result.counters["cut_rounds"], 0);
  EXPECT_GT(result.counters["fixed_edges"], 0);
}

TEST(ZeroHalfCuts, PassThePlainCutsOnAnglesAndAreCertified) {
  const Instance instance = generate({150, {}, {}, 1, Family::angles, 110}).instance;
  Options options;
  options.threads = 1;
  options.method = Method::cuts;
  options.work_limit = 500'000;
  const Result plain = bound(instance, options);
  Result result = solve_and_check(instance, options);
  EXPECT_GT(result.counters["cut_rounds"], 0);
  const auto phase = std::ranges::find(result.phases, "zero-half cuts", &Phase::name);
  ASSERT_NE(phase, result.phases.end());
  EXPECT_GT(phase->bound_gain, 0);
  EXPECT_GT(result.lower_bound, plain.lower_bound);
}

}  // namespace
}  // namespace stabletree::test
