#pragma once

#include <deque>
#include <mutex>

#include "parallel/run/incumbent.hpp"
#include "parallel/run/statistics.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

/// Follows a run's incumbent: it tells the observer, and ends the budget when nothing is left to do.
class Reporter {
 public:
  /// `stop_when_closed`: whether the run ends once the bounds meet.
  Reporter(const Options& options, Budget& budget, bool stop_when_closed)
      : options_(options), budget_(budget), stop_when_closed_(stop_when_closed) {}

  /// The observer hears of it outside the coordinator's turn, in order, and under no lock.
  void announce(const Incumbent& best, std::optional<std::uint32_t> edge = {},
                std::optional<double> step = {});

  /// The result, but for what `complete` adds and the methods' counters and notes.
  Result result(const Incumbent& best);

  Statistics statistics;

 private:
  void deliver();

  const Options& options_;
  Budget& budget_;
  const bool stop_when_closed_;
  std::mutex mutex_;
  std::deque<Progress> waiting_;
  bool delivering_ = false;
};

}  // namespace stabletree
