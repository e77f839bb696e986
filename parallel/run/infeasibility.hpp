#pragma once

#include <optional>
#include <string>

#include "core/model/problem.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// A sentence on why the instance has no conflict-free spanning tree, if the graph is disconnected or two of
/// its bridges conflict. `problem` is the instance's own, and `restricted` says that the user has fixed
/// edges.
std::optional<std::string> short_reason(const Instance& instance, const Problem& problem, bool restricted);

}  // namespace stabletree
