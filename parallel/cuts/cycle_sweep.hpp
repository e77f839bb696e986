#pragma once

#include "core/stable_set/odd_cycles.hpp"

namespace stabletree {

/// Searches for odd cycles from all the sources in parallel, and adds them in an order that does not depend
/// on the threads. Returns the steps taken.
std::size_t sweep_odd_cycles(const TightConflicts& conflicts, std::span<const EdgeId> sources,
                             const OddCycleSearch::Limits& limits, Rows& rows);

}  // namespace stabletree
