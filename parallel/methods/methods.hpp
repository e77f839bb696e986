// The methods of `bound`, and `solve`. Each works on the current arena until it converges or the budget ends.
#pragma once

#include "core/model/budget.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// Any method but `automatic`.
void run_named_method(const Run& run, Method method, Budget& budget);

/// These two fix edges by reduced costs if `reducing`.
void run_automatic(const Run& run, bool reducing, Budget& budget);
void run_solve(const Run& run, bool reducing, Budget& budget);

/// Raises the bound to the minimum spanning tree's weight.
void run_mst(const Run& run);

}  // namespace stabletree
