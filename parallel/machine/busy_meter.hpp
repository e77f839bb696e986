#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

namespace stabletree {

/// Adds up the time for which threads work at something. The process's CPU time would also count threads that
/// spin, and other runs.
class BusyMeter {
 public:
  /// The calling thread turns from one meter to another. Either may be null.
  static void turn(BusyMeter* from, BusyMeter* to) {
    if (from == to) return;
    const std::uint64_t now = stamp();
    if (from != nullptr) from->state_.fetch_add(now, std::memory_order_relaxed);
    if (to != nullptr) to->state_.fetch_sub(now, std::memory_order_relaxed);
  }

  /// Threads that are still at work count up to now.
  double seconds() const {
    const std::uint64_t state = state_.load(std::memory_order_relaxed);
    const auto closed = static_cast<std::int64_t>(state + static_cast<std::uint16_t>(state) * stamp());
    return static_cast<double>(closed >> count_bits) * tick_seconds;
  }

 private:
  // One word has the sum of the ends less the starts, and in its low bits the number of threads at work.
  static constexpr unsigned count_bits = 16;
  static constexpr double tick_seconds = 1e-6;

  static std::uint64_t stamp() {
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    const auto ticks = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
    return (static_cast<std::uint64_t>(ticks) << count_bits) - 1;
  }

  std::atomic<std::uint64_t> state_ = 0;
};

}  // namespace stabletree
