#pragma once

#include <optional>

#include "core/model/problem.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// A conflict-free spanning tree from edges that nearly are one; unset if none is found. The passes over the
/// whole problem are parallel, and the rest takes time in proportion to the faults.
///
/// Of two conflicting edges the heavier goes, and so does the heaviest of each cycle. The components are then
/// joined greedily. One that no edge can join takes an edge by force, which ejects those that conflict with
/// it, and the round is repeated. An edge is ejected the more reluctantly, the more often it was forced.
std::optional<std::vector<EdgeId>> assemble_tree(const Problem& problem, std::span<const EdgeId> edges,
                                                 const Loop& loop, Budget& budget);

/// One such round that ejects nothing. It gives a spanning tree, with conflicts only where pieces were
/// joined.
std::vector<EdgeId> join_pieces(const Problem& problem, std::span<const EdgeId> edges, const Loop& loop,
                                Budget& budget);

}  // namespace stabletree
