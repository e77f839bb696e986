#include "tools/program/output/search_estimate.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree::cli {
namespace {

constexpr double growth_between_points = 1.05;
// The gain is measured since the work was so many times less.
constexpr double window = 8;
// The last doublings gain more than the earlier ones, since reduced costs then fix many edges. Fitted to the
// public benchmark.
constexpr double remaining_share = 0.75;
// Below this, the extrapolation says little.
constexpr double least_done = 1e-3;

}  // namespace

void SearchEstimate::observe(const Progress& progress) {
  searching_ = searching_ || progress.phase.starts_with("search") || progress.phase == "sdp branching";
  tree_ = progress.upper_bound;
  if (!progress.dual_value) return;
  latest_ = {static_cast<double>(progress.work), *progress.dual_value};
  if (points_.empty() || latest_.work > growth_between_points * points_.back().work)
    points_.push_back(latest_);
}

std::optional<double> SearchEstimate::done() const {
  if (!tree_) return std::nullopt;
  if (latest_.bound >= *tree_) return 1;
  const auto after = std::ranges::upper_bound(points_, latest_.work / window, {}, &Point::work);
  if (after == points_.begin() || after[-1].bound >= latest_.bound) return std::nullopt;
  const double windows = (*tree_ - latest_.bound) / (latest_.bound - after[-1].bound);
  const double done = std::pow(window, -remaining_share * windows);
  return done >= least_done ? std::optional(done) : std::nullopt;
}

}  // namespace stabletree::cli
