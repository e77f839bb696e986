#include "core/support/budget.hpp"

#include <algorithm>

namespace stabletree {

bool Budget::poll(Work work) {
  Budget* outermost = this;
  for (Budget* budget = this; budget != nullptr; budget = budget->parent_) {
    const Work spent =
        work == 0 ? budget->spent() : work + budget->spent_.fetch_add(work, std::memory_order_relaxed);
    if (spent >= budget->limits_.work) budget->end(Stop::work_limit);
    outermost = budget;
  }
  const Limits& limits = outermost->limits_;
  if (limits.deadline != Clock::time_point::max() && Clock::now() >= limits.deadline) {
    outermost->end(Stop::time_limit);
  }
  if (limits.interrupted && limits.interrupted()) outermost->end(Stop::interrupted);
  for (const Budget* budget = parent_; budget != nullptr; budget = budget->parent_) {
    if (budget->exhausted()) end(budget->reason());
  }
  return exhausted();
}

void Budget::end(Stop reason) {
  Stop running = Stop::converged;
  reason_.compare_exchange_strong(running, reason, std::memory_order_relaxed);
}

Work Budget::remaining(unsigned threads) const {
  Work left = unlimited_work;
  for (const Budget* budget = this; budget != nullptr; budget = budget->parent_) {
    const Limits& limits = budget->limits_;
    if (limits.work != unlimited_work)
      left = std::min(left, limits.work - std::min(limits.work, budget->spent()));
    if (limits.deadline != Clock::time_point::max()) {
      const auto time = std::chrono::duration_cast<std::chrono::microseconds>(limits.deadline - Clock::now());
      left = std::min(left, static_cast<Work>(std::max<std::int64_t>(time.count(), 0)) * threads);
    }
  }
  return left;
}

}  // namespace stabletree
