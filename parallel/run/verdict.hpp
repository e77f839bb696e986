// What an incumbent means to the user, in the instance's own weights.
#pragma once

#include "parallel/run/incumbent.hpp"
#include "stabletree/result.hpp"

namespace stabletree {

/// A result with only the status, the bounds and the gap.
Result bounds_of(const Incumbent& best);

/// Whether it is the note that says when a result's multipliers may not give its bound.
bool is_about_multipliers(std::string_view note);

/// Adds the trees and the multipliers to those, and notes that explain the status. Throws `Error` if the
/// tree's weight is beyond a double.
void complete(Result& result, const Incumbent& best, const Instance& instance);

}  // namespace stabletree
