#include <algorithm>

#include "tests/core/io/files.hpp"
#include "tools/program/progress_log.hpp"
#include "tools/program/trace_file.hpp"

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
