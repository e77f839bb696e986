#include "tools/program/output/history.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace stabletree::cli {
namespace {

TEST(History, StaysSmallAndKeepsTheEndsAndLandmarks) {
  constexpr int steps = 100'000;
  History history;
  for (int step = 0; step <= steps; ++step) {
    const std::string_view phase = step < 500 ? "first" : "second";
    history.observe({step / 100.0, phase, step, step < 70'000 ? 2e5 : 1e5, 0, {}, {}});
    ASSERT_LE(history.moments().size(), History::most_moments);
  }
  const std::vector<Moment>& moments = history.moments();
  EXPECT_GE(moments.size(), History::most_moments / 4);
  EXPECT_TRUE(std::ranges::is_sorted(moments, {}, &Moment::seconds));
  EXPECT_EQ(moments.front().dual_value, 0);
  EXPECT_EQ(moments.back().dual_value, steps);
  EXPECT_NEAR(std::ranges::find(moments, "second", &Moment::phase)->seconds, 5, 0.1);
  EXPECT_NEAR(std::ranges::find(moments, std::optional(1e5), &Moment::upper_bound)->seconds, 700, 14);
}

}  // namespace
}  // namespace stabletree::cli
