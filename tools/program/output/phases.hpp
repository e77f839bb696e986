#pragma once

#include "stabletree/result.hpp"

namespace stabletree::cli {

/// All the phases of a run as one.
inline Phase whole_run(const Result& result) {
  Phase whole{.name = "whole run", .busy_cores = 0};
  for (const Phase& phase : result.phases) {
    whole.seconds += phase.seconds;
    whole.bound_gain += phase.bound_gain;
    whole.trees += phase.trees;
    whole.busy_cores += phase.busy_cores * phase.seconds;
  }
  whole.busy_cores = whole.seconds > 0 ? whole.busy_cores / whole.seconds : 1;
  return whole;
}

inline double share_of(const Phase& phase, const Phase& whole) {
  return whole.seconds > 0 ? phase.seconds / whole.seconds : 0;
}

}  // namespace stabletree::cli
