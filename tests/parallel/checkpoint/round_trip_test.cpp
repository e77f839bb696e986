// Whatever the solver reports, its certificate proves.
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <oneapi/tbb/global_control.h>

#include <cmath>

#include "core/certificate/check/certificate.hpp"
#include "parallel/bounds/sdp/semidefinite_bound.hpp"
#include "parallel/checkpoint/certificate_file.hpp"
#include "parallel/presolve/presolve.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree {
namespace {

using Command = std::optional<Method>;  // unset for `solve`

constexpr std::array<Command, 9> commands{
    Command(),    Method::automatic, Method::mst,           Method::kstab, Method::lp,
    Method::cuts, Method::ascent,    Method::decomposition, Method::sdp};

std::optional<double> weight(const std::optional<std::string>& text) {
  return text ? std::optional(std::stod(*text)) : std::nullopt;
}

class RoundTrip : public testing::Test {
 protected:
  void expect_proved(const Instance& instance, const Result& result) const {
    const check::Verdict verdict = check::check_certificate(instance, file_source(path_));
    ASSERT_EQ(verdict.fault, "");
    EXPECT_EQ(verdict.status, result.status);
    EXPECT_EQ(weight(verdict.lower_bound), result.lower_bound);
    EXPECT_EQ(weight(verdict.upper_bound), result.upper_bound);
  }

  void try_every_command(const Instance& instance, Options options) const {
    options.certificate = path_;
    for (const Command command : commands) {
      SCOPED_TRACE(fmt::format("method {}, presolve {}, {} threads, work {}",
                               command ? static_cast<int>(*command) : -1, options.presolve.value(),
                               options.threads, options.work_limit.value_or(0)));
      options.method = command.value_or(Method::automatic);
      expect_proved(instance, command ? bound(instance, options) : solve(instance, options));
    }
    options.method = Method::ascent;
    options.step = StepRule::joint;
    expect_proved(instance, bound(instance, options));
  }

  tbb::global_control parallelism_{tbb::global_control::max_allowed_parallelism, 3};
  test::Scratch scratch_;
  std::filesystem::path path_ = scratch_ / "proof";
};

Options varied(std::uint64_t seed) {
  Options options;
  options.presolve = seed % 2 == 0;
  options.threads = seed % 3 == 0 ? 3 : 1;
  options.seed = seed;
  return options;
}

TEST_F(RoundTrip, TinyInstances) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    try_every_command(test::tiny_instance(seed), varied(seed));
  }
}

TEST_F(RoundTrip, LoopsForbiddenEdgesAndRoundedWeights) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Instance instance = test::random_instance(9, 24, 40, seed);
    instance.edges.push_back({2, 2, 0});
    instance.edges[3].rounded = true;
    instance.conflicts.push_back({5, 5});
    try_every_command(instance, varied(seed));
  }
}

// From loose to infeasible, where presolve implies conflicts.
TEST_F(RoundTrip, SmallInstancesOfEveryDensity) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Options options = varied(seed);
    options.work_limit = 30'000;
    try_every_command(test::random_instance(14, 40, 80 + 15 * seed, seed), options);
  }
}

TEST_F(RoundTrip, JointStepsOnOpenNodes) {
  const Instance instance = test::random_instance(50, 300, 3'400, 1);
  Options options = varied(3);
  options.method = Method::ascent;
  options.step = StepRule::joint;
  options.work_limit = 250'000;
  options.certificate = path_;
  expect_proved(instance, bound(instance, options));
}

// One light edge makes the grid coarse, so the plain MST of a reduced problem can pass the priced bound.
TEST_F(RoundTrip, OneLightEdgeAmongVastOnes) {
  Options options;
  options.threads = 1;
  options.work_limit = 30'000;
  options.certificate = path_;
  for (std::uint32_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Instance instance = test::random_instance(16, 47, 17 + seed % 40, seed, 10'000);
    for (Edge& edge : instance.edges) edge.weight += 1'000'000'000;
    instance.edges[0].weight = 0;
    expect_proved(instance, solve(instance, options));
  }
}

TEST_F(RoundTrip, MidSizeInstancesAtWorkLimits) {
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Options options = varied(seed);
    options.work_limit = std::uint64_t{100} << (2 * seed);
    try_every_command(test::random_instance(24, 84, 400, seed), options);
  }
}

TEST_F(RoundTrip, SearchesThatColdNodesAndRestartsInterrupt) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = test::random_instance(40, 160, 800, seed);
    Options options = varied(seed);
    options.certificate = path_;
    options.memory_limit = 1;
    options.work_limit = 300'000;
    expect_proved(instance, solve(instance, options));
  }
}

TEST_F(RoundTrip, SemidefiniteBoundsOnWhatAnEarlierOneFixed) {
  int contracted = 0;
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = test::random_instance(20, 60, 150, seed);
    Options options;
    options.certificate = path_;
    Budget budget;
    Board board(instance, options, budget, false);
    std::vector<EdgeId> best;
    for (const std::uint32_t edge : solve(instance, varied(1)).tree.value_or(std::vector<std::uint32_t>()))
      best.push_back(EdgeId{edge});
    stabletree::Run(board, options).offer_tree(best);
    ASSERT_NE(board.best().tree(), nullptr);
    CertificateFile file(options, instance, board.scale(), std::nullopt);
    SemidefiniteBound first(stabletree::Run(board, options, &file), {});
    for (int slice = 0; slice < 25; ++slice) {
      first.advance(budget, 2);
    }
    const stabletree::Run reduced = presolve(first.fix_edges(0, budget), budget);
    if (!reduced.closed()) {
      contracted += reduced.problem().tree_size() < board.problem().tree_size() ? 1 : 0;
      SemidefiniteBound(reduced, {}).advance(budget, unlimited_work);
    }
    const Result result = board.result();
    file.close(result, board.best().bound());
    expect_proved(instance, result);
  }
  EXPECT_GT(contracted, 0);
}

TEST_F(RoundTrip, AnUnwritablePathIsRefusedBeforeTheRun) {
  Options options;
  options.certificate = scratch_ / "missing/proof";
  options.observer = [](const Progress&) { ADD_FAILURE() << "the run began"; };
  EXPECT_TRUE(
      test::contains(test::error_of([&] { solve(test::tiny_instance(1), options); }), "cannot write"));
}

TEST_F(RoundTrip, AFullDiskKeepsTheResult) {
  if (!std::filesystem::exists("/dev/full")) GTEST_SKIP() << "there is no /dev/full";
  const Instance instance = test::random_instance(6, 12, 5, 1);
  Options options;
  options.certificate = "/dev/full";
  try {
    solve(instance, options);
    ADD_FAILURE() << "no error";
  } catch (const WriteError& error) {
    EXPECT_TRUE(test::contains(error.what(), "/dev/full: cannot write"));
    EXPECT_EQ(error.result().lower_bound, test::brute_force_optimum(instance));
  }
}

}  // namespace
}  // namespace stabletree
