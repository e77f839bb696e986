// Finds rows on adjacency lists, in time linear in the conflicts among the edges that matter.
#pragma once

#include <span>

#include "core/model/conflict_graph.hpp"
#include "core/rows/rows.hpp"
#include "core/support/budget.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

/// A fractional choice of edges. No row gets a member whose side is `out`.
struct FractionalPoint {
  const ConflictGraph& conflicts;
  std::span<const double> x;
  std::span<const Fixing> sides;
  const Loop& loop;
};

// Each works in parallel, adds its rows in an order that does not depend on the threads, and ends early with
// the budget.

/// The conflicts that are violated, or may soon be. With `whole_cliques`, a large clique stands for all of
/// its pairs.
void separate_pairs(const FractionalPoint& point, bool whole_cliques, Rows& rows, Budget& budget);

/// Violated cliques, each grown greedily from one edge.
void separate_cliques(const FractionalPoint& point, Rows& rows, Budget& budget);

/// Violated odd cycles, sought from one in `stride` of the fractional edges, starting at `first`.
void separate_cycles(const FractionalPoint& point, std::size_t first, std::size_t stride, Rows& rows,
                     Budget& budget);

}  // namespace stabletree
