#include "parallel/run/statistics.hpp"

#include <algorithm>
#include <utility>

namespace stabletree {

void Statistics::begin_phase(std::string_view name) {
  phase_ = std::ranges::find(phases(), name, &Phase::name) - phases_.cbegin();
  if (phase_ == phases_.size()) phases_.push_back({std::string(name)});
}

const std::vector<Phase>& Statistics::phases() {
  const double now = seconds();
  const double helped = help_.seconds();
  const double elapsed = now - std::exchange(phase_start_, now);
  const double busy =
      phase().busy_cores * phase().seconds + elapsed + helped - std::exchange(phase_start_helped_, helped);
  phase().seconds += elapsed;
  if (phase().seconds > 0) phase().busy_cores = busy / phase().seconds;
  return phases_;
}

}  // namespace stabletree
