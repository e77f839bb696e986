#pragma once

#include <string_view>

#include "core/support/budget.hpp"
#include "parallel/machine/help_meter.hpp"

namespace stabletree {

/// Where a run's time went, and what it bought.
class Statistics {
 public:
  explicit Statistics(const HelpMeter& help) : help_(help) {}

  double seconds() const { return std::chrono::duration<double>(Budget::Clock::now() - start_).count(); }
  Phase& phase() { return phases_[phase_]; }
  void begin_phase(std::string_view name);
  const std::vector<Phase>& phases();

 private:
  const Budget::Clock::time_point start_ = Budget::Clock::now();
  const HelpMeter& help_;
  std::vector<Phase> phases_{Phase{"set-up"}};
  std::size_t phase_ = 0;
  double phase_start_ = 0;
  double phase_start_helped_ = 0;
};

}  // namespace stabletree
