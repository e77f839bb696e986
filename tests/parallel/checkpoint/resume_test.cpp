#include "core/certificate/check/certificate.hpp"
#include "core/checkpoint/reader.hpp"
#include "core/generate/generator.hpp"
#include "core/io/instance/fingerprint.hpp"
#include "parallel/checkpoint/pace.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

class Resume : public testing::Test {
 protected:
  Resume() {
    options_.threads = 1;
    options_.checkpoint = scratch_ / "saved";
  }

  Scratch scratch_;
  Options options_;
  const Instance instance_ = generate({40, 200, 1900, 1, Family::planted}).instance;
};

TEST_F(Resume, SolveInManyPiecesReachesTheOptimum) {
  const Instance instance = generate({30, 150, 1250, 1, Family::planted}).instance;
  const Result whole = solve(instance);
  for (const bool presolve : {true, false}) {
    std::filesystem::remove(options_.checkpoint);
    options_.presolve = presolve;
    Result last;
    std::uint64_t resumed_nodes = 0;
    for (unsigned piece = 1; last.status != Status::optimal; ++piece) {
      options_.work_limit = 10'000 * piece;
      options_.threads = 1 + piece % 2;
      options_.observer = [floor = last.dual_value](const Progress& now) {
        EXPECT_GE(now.dual_value, floor);
      };
      last = solve(instance, options_);
      ASSERT_LE(last.lower_bound, whole.upper_bound);
      resumed_nodes += last.counters["resumed_nodes"];
    }
    EXPECT_EQ(last.upper_bound, whole.upper_bound);
    EXPECT_GT(resumed_nodes, 0);
  }
}

TEST_F(Resume, TheCertificateGoesOnThroughEveryPiece) {
  options_.certificate = scratch_ / "proof";
  for (const Recipe& recipe :
       {Recipe{30, 150, 1250, 1, Family::planted}, Recipe{60, {}, {}, 4, Family::angles, 105}}) {
    const Instance instance = generate(recipe).instance;
    std::filesystem::remove(options_.checkpoint);
    unsigned piece = 1;
    for (Result last; last.status == Status::bounded; ++piece) {
      options_.work_limit = 10'000 * piece;
      last = solve(instance, options_);
      const auto verdict = check::check_certificate(instance, file_source(options_.certificate));
      ASSERT_EQ(verdict.fault, "") << piece;
      EXPECT_EQ(verdict.status, last.status);
    }
    EXPECT_GT(piece, 2);
  }
}

TEST_F(Resume, PartsKeepTheirNodesAndTheirProof) {
  Instance chain{"", 1, {}, {}};
  double optimum = 0;
  for (std::uint32_t i = 0; i < 5; ++i) {
    const Instance block = i < 3 ? generate({30, 150, 1250, 1, Family::planted}).instance
                                 : generate({7, 15, 20, i, Family::planted}).instance;
    optimum += solve(block).upper_bound.value();
    test::append_block(chain, block);
  }
  options_.certificate = scratch_ / "proof";
  Result last;
  std::uint64_t resumed_parts = 0;
  std::size_t largest_file = 0;
  for (unsigned piece = 1; last.status != Status::optimal; ++piece) {
    options_.work_limit = 30'000 * piece;
    options_.threads = 1 + piece % 2;
    const auto floor = last.lower_bound;
    last = solve(chain, options_);
    ASSERT_TRUE(floor <= last.lower_bound && last.lower_bound <= optimum) << piece;
    ASSERT_EQ(check::check_certificate(chain, file_source(options_.certificate)).fault, "") << piece;
    resumed_parts = std::max(resumed_parts, last.counters["resumed_parts"]);
    largest_file = std::max(largest_file, scratch_.read("saved").size());
  }
  EXPECT_EQ(last.upper_bound, optimum);
  EXPECT_GE(resumed_parts, 5);
  // A node takes 65 bytes, and all else that the parts keep takes under 1,500.
  EXPECT_GT(largest_file, scratch_.read("saved").size() + 2'000);
}

TEST_F(Resume, ARunThatStopsAtOnceKeepsTheNodes) {
  options_.work_limit = 100'000;
  ASSERT_EQ(solve(instance_, options_).status, Status::bounded);
  const std::string before = scratch_.read("saved");
  options_.work_limit = 0;
  EXPECT_GT(solve(instance_, options_).counters["resumed_nodes"], 0);
  EXPECT_EQ(scratch_.read("saved"), before);
}

TEST_F(Resume, TinyInstancesAgreeWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    std::filesystem::remove(options_.checkpoint);
    const Instance instance = tiny_instance(seed);
    options_.work_limit = seed;
    solve(instance, options_);
    options_.work_limit.reset();
    for (int again = 0; again < 2; ++again) {
      const Result result = solve(instance, options_);
      EXPECT_NE(result.status, Status::bounded) << seed;
      EXPECT_EQ(result.upper_bound, brute_force_optimum(instance)) << seed;
    }
  }
}

TEST_F(Resume, EveryMethodStartsFromItsBoundAndTree) {
  for (const Method method : {Method::automatic, Method::mst, Method::kstab, Method::lp, Method::cuts,
                              Method::ascent, Method::decomposition, Method::sdp}) {
    std::filesystem::remove(options_.checkpoint);
    options_.method = method;
    options_.work_limit = 50'000;
    const Result first = bound(instance_, options_);
    options_.work_limit = 0;
    const Result second = bound(instance_, options_);
    EXPECT_GE(second.dual_value, first.dual_value);
    EXPECT_EQ(second.tree, first.tree);
  }
}

TEST_F(Resume, TheBundleKeepsItsPoolAndMultipliers) {
  const auto saved = [&] {
    return read_checkpoint(file_source(options_.checkpoint), problem_of(instance_),
                           {fingerprint(instance_), Method::decomposition, false})
        .findings;
  };
  options_.method = Method::decomposition;
  options_.work_limit = 300'000;
  bound(instance_, options_);
  const Findings first = saved();
  ASSERT_GT(first.pool.size(), 1);
  bound(instance_, options_);
  const Findings second = saved();
  ASSERT_GE(second.pool.size(), first.pool.size());
  for (const EdgeSet& set : first.pool) EXPECT_EQ(std::ranges::count(second.pool, set), 1);
  EXPECT_GE(second.multipliers_value, first.multipliers_value);
}

TEST_F(Resume, JointStepsGoOnToTheSameValue) {
  options_.method = Method::ascent;
  options_.step = StepRule::joint;
  const Instance instance = random_instance(20, 60, 130, 1);
  options_.work_limit = 2'000;
  const Result first = bound(instance, options_);
  ASSERT_EQ(first.stop, Stop::work_limit);
  options_.work_limit = 1;
  EXPECT_GE(bound(instance, options_).dual_value, first.dual_value);
  options_.work_limit.reset();
  const Result resumed = bound(instance, options_);
  options_.checkpoint.clear();
  EXPECT_NEAR(resumed.dual_value.value(), bound(instance, options_).dual_value.value(), 1e-3);
}

TEST_F(Resume, ARefusedFileIsLeftAsItWas) {
  options_.work_limit = 1'000;
  solve(instance_, options_);
  const std::string before = scratch_.read("saved");
  EXPECT_TRUE(contains(error_of([&] { solve(tiny_instance(1), options_); }), "another instance"));
  EXPECT_TRUE(contains(error_of([&] { bound(instance_, options_); }), "written by solve, not by auto"));
  options_.certificate = scratch_ / "proof";
  EXPECT_TRUE(contains(error_of([&] { solve(instance_, options_); }), "kept no proof"));
  EXPECT_EQ(scratch_.read("saved"), before);
  EXPECT_EQ(scratch_.file_count(), 1);
}

TEST_F(Resume, AFailedSaveStillGivesTheResult) {
  std::filesystem::create_directory(scratch_ / "folder");
  options_.checkpoint = scratch_ / "folder/saved";
  options_.work_limit = 1'000;
  options_.observer = [&](const Progress&) { std::filesystem::remove_all(scratch_ / "folder"); };
  try {
    solve(instance_, options_);
    FAIL() << "no error";
  } catch (const WriteError& error) {
    EXPECT_TRUE(error.result().lower_bound);
  }
  options_.observer = [](const Progress&) { FAIL() << "the run began"; };
  EXPECT_TRUE(contains(error_of([&] { solve(instance_, options_); }), "cannot write"));
}

TEST(Pace, SavesEarlyAndThenTakesAHundredthOfTheTime) {
  using namespace std::chrono_literals;
  const Pace::Clock::time_point start;
  Pace pace(start);
  EXPECT_LE(pace.next(), start + 100ms);
  pace.record(start + 1s, start + 3s);
  EXPECT_EQ(pace.next(), start + 203s);
  pace.record(start + 10h, start + 10h + 1ms);
  EXPECT_EQ(pace.next(), start + 10h + 1ms + 30s);
}

}  // namespace
}  // namespace stabletree::test
