// The dual ascent with many steps a round.
//
// With the conflicts priced, the stable-set half of z(λ) is at least the k cheapest reduced costs less the
// penalty. That bound plus the MST is what rises and what is reported, computed afresh for each λ.
//
// Take the edges that the tree has and the set lacks. Moving cost from the set's side to the tree's, by at
// most both flip costs, keeps the tree and the set optimal even if all those edges do it at once: each is
// compared only with edges that do not move. So their gains add up. The same holds the other way round, and
// rounds take the two kinds in turn.
#pragma once

#include <vector>

#include "core/model/budget.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// Ascends from `multipliers` until it stalls or the budget ends.
void ascend_in_batches(const Run& run, std::vector<Cost> multipliers, Budget& budget);

}  // namespace stabletree
