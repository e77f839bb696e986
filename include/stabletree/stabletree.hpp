// The public interface, but for decomposition.hpp and stable_set.hpp. The library never prints, exits or
// installs signal handlers, and any number of calls may run at once.
#pragma once

#include <string_view>

#include "stabletree/instance.hpp"
#include "stabletree/options.hpp"
#include "stabletree/result.hpp"

namespace stabletree {

/// A proved lower bound by `options.method`, with the best tree met on the way. Throws `Error`.
Result bound(const Instance& instance, const Options& options = {});

/// Every means, branching included, to close the gap. Throws `Error`.
Result solve(const Instance& instance, const Options& options = {});

std::string_view version();

}  // namespace stabletree
