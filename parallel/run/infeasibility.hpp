#pragma once

#include <optional>
#include <string>

#include "core/model/problem.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// A sentence on why the instance has no conflict-free spanning tree, if the graph is disconnected or two of
/// its bridges conflict. `problem` is the instance's own.
std::optional<std::string> short_reason(const Instance& instance, const Problem& problem);

}  // namespace stabletree
