#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

namespace stabletree {

/// Adds up the time for which more threads than one had work: that of all tasks, less that which their
/// callers spent waiting for them. The process's CPU time would also count threads that spin, and other runs.
class HelpMeter {
 public:
  template <class Action>
  void time_task(const Action& action) {
    const Span span(*this, 1);
    action();
  }

  template <class Action>
  void time_wait(const Action& action) {
    const Span span(*this, -1);
    action();
  }

  /// Tasks that still run count up to now.
  double seconds() const {
    const std::uint64_t state = state_.load(std::memory_order_relaxed);
    const auto open = static_cast<std::int16_t>(state);
    const auto closed = static_cast<std::int64_t>(state + static_cast<std::uint64_t>(open) * stamp());
    return static_cast<double>(closed >> count_bits) * tick_seconds;
  }

 private:
  // One word has the sum of the ends less the starts, and in its low bits the number of spans that are open.
  static constexpr unsigned count_bits = 16;
  static constexpr double tick_seconds = 1e-6;

  static std::uint64_t stamp() {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return (static_cast<std::uint64_t>(std::chrono::duration_cast<std::chrono::microseconds>(now).count())
            << count_bits) -
           1;
  }

  struct Span {
    Span(HelpMeter& owner, int sign) : state(owner.state_), factor(sign) {
      state.fetch_sub(factor * stamp(), std::memory_order_relaxed);
    }
    Span(const Span&) = delete;
    Span& operator=(const Span&) = delete;
    ~Span() { state.fetch_add(factor * stamp(), std::memory_order_relaxed); }

    std::atomic<std::uint64_t>& state;
    std::uint64_t factor;
  };

  std::atomic<std::uint64_t> state_ = 0;
};

}  // namespace stabletree
