#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stabletree/options.hpp"

namespace stabletree::cli {

/// The state of a run from this time on.
struct Moment {
  double seconds = 0;
  std::string phase;
  std::optional<double> dual_value;
  std::optional<double> upper_bound;
};

/// The course of a run in a bounded number of moments, spread evenly over logarithmic time. The first and the
/// latest are always among them, and new phases and trees are the last to be dropped.
class History {
 public:
  static constexpr std::size_t most_moments = 200;

  void observe(const Progress& progress);

  const std::vector<Moment>& moments() const { return moments_; }

 private:
  void append(Moment moment);

  std::vector<Moment> moments_;
  double spacing_ = 0.05;  // the relative step in time that earns a moment; it grows as the run does
};

}  // namespace stabletree::cli
