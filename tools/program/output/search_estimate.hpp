#pragma once

#include <optional>
#include <vector>

#include "stabletree/options.hpp"

namespace stabletree::cli {

/// How much of a search is done. A best-first search raises its bound about equally with each doubling of its
/// work, so the recent gain tells how many doublings remain until the bound meets the best tree.
class SearchEstimate {
 public:
  void observe(const Progress& progress);

  /// Whether the run has begun to branch.
  bool searching() const { return searching_; }

  /// The share of the run's work that is done. Unset if no end is in sight.
  std::optional<double> done() const;

 private:
  struct Point {
    double work = 0;
    double bound = 0;
  };

  std::vector<Point> points_;  // ever further apart
  Point latest_;
  std::optional<double> tree_;
  bool searching_ = false;
};

}  // namespace stabletree::cli
