#pragma once

#include "core/model/problem.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// A spanning tree with few conflicts or none, from edges that nearly are one; empty if the budget ends. The
/// passes over the whole problem are parallel, and the rest takes time in proportion to the faults.
///
/// Of two conflicting edges the heavier goes, and so does the heaviest of each cycle. The components are then
/// joined greedily. One that no edge can join takes an edge by force. If `ejecting`, that ejects those that
/// conflict with it, and the round is repeated for as long as this helps. An edge is ejected the more
/// reluctantly, the more often it was forced.
std::vector<EdgeId> assemble_tree(const Problem& problem, std::span<const EdgeId> edges, const Loop& loop,
                                  Budget& budget, bool ejecting = true);

}  // namespace stabletree
