// If no cycle and no conflict joins two sets of edges, a conflict-free spanning tree is any one for the first
// set with any one for the second. So their optima add up, where one search would multiply their trees.
#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// The finest such parts, in linear time. Each is ascending, and they are in the order of their first edges.
/// None if one of them has more than `most_edges`, or the budget ends. The graph must be connected.
std::vector<std::vector<EdgeId>> independent_parts(const Problem& problem, std::size_t most_edges,
                                                   Budget& budget);

/// The problem of each, with all other edges contracted. Its edge i is the i-th of the part.
std::vector<Problem> part_problems(const Problem& problem, std::span<const std::vector<EdgeId>> parts,
                                   const Loop& loop);

}  // namespace stabletree
