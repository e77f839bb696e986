#pragma once

#include <vector>

#include "core/support/loop.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// Leaves each conflict once, with first <= second, in ascending order; in time linear in edges and conflicts
/// but for sorting each edge's partners. Returns how many had been listed in both directions.
std::size_t make_distinct(std::vector<Conflict>& conflicts, std::size_t edge_count,
                          const Loop& loop = serial_loop);

}  // namespace stabletree
