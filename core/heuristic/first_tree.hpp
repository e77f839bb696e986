#pragma once

#include "core/heuristic/exchange_walk.hpp"

namespace stabletree {

/// One try at any conflict-free tree, whatever its weight: a greedy tree in the order of the beliefs, then at
/// most `sweeps` sweeps of a walk that prefers likely edges. A success shows as the walk's best tree, and
/// `fewest_conflicts` says how near it came.
Steps seek_first_tree(const Problem& problem, ExchangeWalk& walk, Random random, std::uint64_t sweeps,
                      std::size_t& fewest_conflicts);

/// The same from the walk's present tree with all edges alike and a high penalty, for when the beliefs point
/// the wrong way.
Steps seek_first_tree_unguided(const Problem& problem, ExchangeWalk& walk, std::uint64_t sweeps,
                               std::size_t& fewest_conflicts);

/// A few such walks of `sweeps` sweeps, which heed the weights less and less.
Steps seek_light_first_tree(const Problem& problem, ExchangeWalk& walk, std::uint64_t sweeps);

}  // namespace stabletree
