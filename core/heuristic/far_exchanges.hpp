#pragma once

#include "core/model/problem.hpp"

namespace stabletree {

/// Lets edges that conflict with none of a conflict-free tree replace heavier ones on their cycles, all at
/// once and in parallel. Such a cycle may be far longer than any region. The tree stays conflict-free.
std::vector<EdgeId> with_far_exchanges(const Problem& problem, std::span<const EdgeId> tree,
                                       const Loop& loop);

}  // namespace stabletree
