#pragma once

#include "parallel/run/board.hpp"

namespace stabletree {

/// Shrinks the conflicts of an infeasible instance to a set that alone leaves no tree, on the current arena.
/// The set has that property at every step, so the budget may end at any time.
Explanation explain(const Instance& instance, const Options& options, Board& board, Budget& budget);

}  // namespace stabletree
