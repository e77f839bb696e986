#include <algorithm>
#include <cmath>

#include "tests/support/files.hpp"
#include "tools/program/output/progress_log.hpp"
#include "tools/program/output/trace_file.hpp"

namespace stabletree::cli {
namespace {

using test::contains;

/// Ten seconds of 100,000 rising bounds. Every thousandth is an ascent step, and one comes with a tree.
template <class Observer>
void observe_busy_run(Observer& observer) {
  for (std::uint32_t event = 1; event <= 100'000; ++event) {
    Progress progress{event * 1e-4, "ascent", event, {}, event, {}, {}};
    if (event >= 77'777) progress.upper_bound = 2e5;
    if (event % 1000 == 1) {
      progress.edge = event;
      progress.step = -0.5;
    }
    observer.observe(progress);
  }
}

TEST(ProgressLog, StaysShortAndEndsOnTheLastState) {
  std::string text;
  ProgressLog log([&](std::string_view more) { text += more; }, false);
  observe_busy_run(log);
  log.close({});
  EXPECT_LT(std::count(text.begin(), text.end(), '\n'), 40);
  EXPECT_TRUE(contains(text, " 77777 "));
  EXPECT_TRUE(contains(text, " 100000 "));
}

TEST(ProgressLog, RoundsLongBoundsOutwards) {
  std::string text;
  ProgressLog log([&](std::string_view more) { text += more; }, false);
  log.observe({0, "cuts", 123'456'789'096, 123'456'789'301, 0, {}, {}});
  log.observe({0, "search", -1.0 / 3, 708.1, 0, {}, {}});
  for (const char* shown : {" 1.23456789e+11 ", " 1.234567894e+11 ", " -0.3333333334 ", " 708.1 "})
    EXPECT_TRUE(contains(text, shown));
}

TEST(SearchEstimate, FollowsABoundThatRisesWithTheLogarithmOfTheWork) {
  const auto done_at = [](std::uint64_t last_work, std::optional<double> tree) {
    SearchEstimate estimate;
    for (std::uint64_t work = 1; work <= last_work; ++work)
      estimate.observe({0, "search", std::log2(work), tree, work, {}, {}});
    return estimate.done();
  };
  EXPECT_NEAR(done_at(1U << 15U, 16).value(), 0.5, 0.15);
  EXPECT_NEAR(done_at(1U << 13U, 16).value(), 0.125, 0.1);
  EXPECT_EQ(done_at(1U << 16U, 16), 1);
  EXPECT_FALSE(done_at(1U << 10U, 100));
  EXPECT_FALSE(done_at(1U << 10U, std::nullopt));
}

TEST(ProgressLog, EstimatesOnlyOnceASearchHasBegun) {
  std::string text;
  ProgressLog log([&](std::string_view more) { text += more; }, false);
  log.observe({0, "cuts", 10, 1000, 100, {}, {}});
  EXPECT_TRUE(text.ends_with(" 0.00\n"));
  log.observe({1, "search", 11, 1000, 1'000, {}, {}});
  EXPECT_TRUE(text.ends_with("no end in sight\n"));
  log.observe({2, "search", 12, 13, 8'000, {}, {}});
  EXPECT_TRUE(text.ends_with("about 21% done\n")) << text;
}

TEST(TraceFile, KeepsAPhaseInOneCell) {
  const test::Scratch scratch;
  TraceFile trace(scratch / "t.csv");
  trace.observe({0, "this, that", 1, {}, 2, {}, {}});
  trace.commit();
  EXPECT_TRUE(contains(scratch.read("t.csv"), "0.000000,\"this, that\",1,,2,,\n"));
}

TEST(TraceFile, KeepsEveryStepAndTreeAndThinsTheRest) {
  const test::Scratch scratch;
  TraceFile trace(scratch / "t.csv");
  observe_busy_run(trace);
  trace.commit();
  const std::string text = scratch.read("t.csv");
  EXPECT_TRUE(
      text.starts_with("seconds,phase,dual_value,upper_bound,work,edge,step\n0.000100,ascent,1,,1,1,-0.5\n"));
  EXPECT_EQ(std::count(text.begin(), text.end(), '-'), 100);
  EXPECT_TRUE(contains(text, ",77777,200000,"));
  EXPECT_TRUE(contains(text, ",100000,200000,"));
  EXPECT_LT(std::count(text.begin(), text.end(), '\n'), 2000);
}

}  // namespace
}  // namespace stabletree::cli
