#pragma once

#include <deque>
#include <string_view>

#include "core/support/budget.hpp"
#include "parallel/machine/parallel_loop.hpp"

namespace stabletree {

/// Where a run's time went, and what it bought. Phases that run at once divide the wall time between them, by
/// the threads that each kept busy.
class Statistics {
  struct Account {
    explicit Account(std::string_view name) : phase{std::string(name)} {}

    Phase phase;
    BusyMeter meter;
    double settled = 0;  // of the meter's seconds
    double fresh = 0;
  };

 public:
  /// While it lives, gains and the calling thread's time go to one phase. Without statistics it does nothing.
  class [[nodiscard]] Scope {
   public:
    Scope(Statistics* statistics, std::string_view name, const std::function<void()>& on_entry);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

    BusyMeter* meter() const { return statistics_ != nullptr ? &statistics_->current_->meter : nullptr; }

   private:
    Statistics* statistics_;
    Account* outer_ = nullptr;
    std::optional<OnDuty> duty_;
  };

  double seconds() const { return std::chrono::duration<double>(Budget::Clock::now() - start_).count(); }

  /// That of the innermost scope, or else of the last one.
  Phase& phase() { return current_->phase; }

  std::vector<Phase> phases();

 private:
  void settle();

  const Budget::Clock::time_point start_ = Budget::Clock::now();
  std::deque<Account> accounts_;
  Account* current_ = &accounts_.emplace_back("set-up");
  bool in_scope_ = false;
  double settled_at_ = 0;
};

}  // namespace stabletree
