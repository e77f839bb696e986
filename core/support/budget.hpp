#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "stabletree/result.hpp"

namespace stabletree {

/// Counted effort. A unit is about a microsecond of one core: roughly a thousand simple operations.
using Work = std::uint64_t;

inline constexpr Work unlimited_work = std::numeric_limits<Work>::max();

/// When to stop. Any number of threads may share one, and once it is exhausted it stays so.
/// A loop polls at least every few milliseconds, and at most every few microseconds.
class Budget {
 public:
  using Clock = std::chrono::steady_clock;

  struct Limits {
    Clock::time_point deadline = Clock::time_point::max();
    Work work = unlimited_work;
    std::function<bool()> interrupted = nullptr;  ///< Asked at every poll.
  };

  Budget() = default;
  explicit Budget(Limits limits) : limits_(std::move(limits)) {}

  /// A share of `parent`: it is charged to the parent and ends with it, or after `work`.
  Budget(Budget& parent, Work work) : limits_{.work = work}, parent_(&parent) {}

  /// Charges `work` and says whether to stop.
  bool poll(Work work = 0);

  /// Ends this budget and its shares. The first reason given stands.
  void end(Stop reason);

  /// Whether a poll has already said stop. Costs one load.
  bool exhausted() const { return reason() != Stop::converged; }

  /// `converged` until the budget is exhausted.
  Stop reason() const { return reason_.load(std::memory_order_relaxed); }

  /// The budget that this is a share of, at any remove; or itself.
  const Budget& whole() const {
    const Budget* budget = this;
    while (budget->parent_ != nullptr) budget = budget->parent_;
    return *budget;
  }

  Work spent() const { return spent_.load(std::memory_order_relaxed); }

  /// The work that `threads` can still be expected to do, to plan with.
  Work remaining(unsigned threads) const;

 private:
  Limits limits_;
  Budget* parent_ = nullptr;
  std::atomic<Stop> reason_ = Stop::converged;
  alignas(64) std::atomic<Work> spent_ = 0;  // on its own cache line: written far more than the rest
};

}  // namespace stabletree
