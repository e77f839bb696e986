// The propagator's rules (propagator.hpp) as parallel passes, for large problems. Of the bridges it finds
// only those that alone leave a component of the edges fixed in.
#pragma once

#include "core/model/problem.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// Applies the decisions, which name distinct free edges, and what follows for as long as a pass fixes many
/// edges. False on a contradiction. The graph must be connected under the given fixings.
bool propagate_in_parallel(const Problem& problem, std::span<const Decision> decisions,
                           std::span<Fixing> fixings, const Loop& loop, Budget& budget);

}  // namespace stabletree
