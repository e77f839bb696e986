#include "parallel/run/reporter.hpp"

#include <utility>

#include "parallel/coordinator/coordinator.hpp"
#include "parallel/run/verdict.hpp"

namespace stabletree {

void Reporter::announce(const Incumbent& best, std::optional<std::uint32_t> edge,
                        std::optional<double> step) {
  const Result now = bounds_of(best);
  if ((best.closed() && (stop_when_closed_ || !now.upper_bound)) ||
      (options_.gap && now.gap && *now.gap <= *options_.gap)) {
    budget_.end(Stop::gap_limit);
  }
  if (!options_.observer) return;
  std::unique_lock lock(mutex_);
  waiting_.push_back({statistics.seconds(), statistics.phase().name, now.dual_value, now.upper_bound,
                      budget_.spent(), edge, step});
  if (std::exchange(delivering_, true)) return;
  lock.unlock();
  outside_turn([this] { deliver(); });
}

// If the observer throws, it is never called again.
void Reporter::deliver() {
  std::unique_lock lock(mutex_);
  for (; !waiting_.empty(); lock.lock()) {
    const Progress progress = waiting_.front();
    waiting_.pop_front();
    lock.unlock();
    options_.observer(progress);
  }
  delivering_ = false;
}

Result Reporter::result(const Incumbent& best) {
  Result result = bounds_of(best);
  result.stop =
      best.closed() && (stop_when_closed_ || !result.upper_bound) ? Stop::converged : budget_.reason();
  result.counters["work"] = budget_.spent();
  return result;
}

}  // namespace stabletree
