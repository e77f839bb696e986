// What the methods do on a problem that is too large for their usual course.
#pragma once

#include <optional>

#include "core/model/budget.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// Runs a named method if it takes another course at this size, and says whether it did.
bool run_large_method(const Run& run, Method method, Budget& budget);

/// How `auto` and `solve` begin on a large problem: relax-and-cut, dives and local search in turn, and fixing
/// by reduced costs if `reducing`. Returns the run that they go on with, once it can be searched; nothing if
/// the run is over. Unless `endless`, it is over when the bound stalls. A small problem is returned at once.
std::optional<Run> narrow_large_problem(Run run, bool reducing, bool endless, Budget& budget);

}  // namespace stabletree
