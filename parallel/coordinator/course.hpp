#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/model/types.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// What a technique has achieved, by its own work.
class Course {
 public:
  struct Point {
    Work work = 0;
    double bound = 0;   ///< Its own.
    double saving = 0;  ///< How much it has lowered the best tree, in all.
  };

  const Point& now() const { return now_; }

  void add(Work work, std::optional<Cost> bound, Cost saving) {
    now_ = {now_.work + work, static_cast<double>(bound.value_or(0)),
            now_.saving + static_cast<double>(saving)};
    // So that they grow with the logarithm of the work.
    if (points_.empty() || now_.work > points_.back().work + points_.back().work / 64)
      points_.push_back(now_);
    recent_ = since(0.5);
  }

  /// What it has gained after this share of its work. What its first job gave does not count as a bound's
  /// gain.
  Point since(double share) const {
    const auto work = static_cast<Work>(share * static_cast<double>(now_.work));
    const auto after = std::ranges::upper_bound(points_, work, {}, &Point::work);
    const Point then = after != points_.begin() ? after[-1] : Point{0, points_.empty() ? 0 : after->bound, 0};
    return {now_.work - work, now_.bound - then.bound, now_.saving - then.saving};
  }

  /// The gains of the last doubling of its work.
  const Point& recent() const { return recent_; }

  /// Its bound at this much work, if each doubling gains as much as the last. That is so for a search.
  double forecast(Work work) const {
    return now_.bound + recent_.bound * std::log2(static_cast<double>(std::max(work, now_.work) + 1) /
                                                  static_cast<double>(now_.work + 1));
  }

 private:
  std::vector<Point> points_;
  Point now_;
  Point recent_;
};

}  // namespace stabletree
