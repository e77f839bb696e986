#pragma once

#include "core/heuristic/exchange_walk.hpp"

namespace stabletree {

/// One try at any conflict-free tree, whatever its weight: a greedy tree in the order of the beliefs, then at
/// most `sweeps` sweeps of a walk that prefers likely edges. A success shows as the walk's best tree.
Steps seek_first_tree(const Problem& problem, ExchangeWalk& walk, Random random, std::uint64_t sweeps);

/// The same from the walk's present tree with all edges alike, for when the beliefs point the wrong way.
Steps seek_first_tree_unguided(const Problem& problem, ExchangeWalk& walk, std::uint64_t sweeps);

}  // namespace stabletree
