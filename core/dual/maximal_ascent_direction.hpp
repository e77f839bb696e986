// Theorems 4.2 and 4.3 of Samer and Haugland.
//
// Take an edge on which the tree and the stable set disagree. Let ∂ be the cost of flipping it in the tree,
// and Δ the cost of flipping it in the stable set. Make it dearer for the side that holds it and cheaper for
// the other: λ rises if the set holds it (4.2), and falls if the tree does (4.3). Then z rises at slope 1
// until one side flips, after min(Δ, ∂); stays level until the other does, after max(Δ, ∂); and falls from
// there on.
#pragma once

#include <algorithm>

#include "core/model/types.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

struct Direction {
  EdgeId edge;
  Fixing side_in_tree;
  Cost tree_flip;  ///< ∂
  Cost set_flip;   ///< Δ; or a lower bound on it, if that is at least ∂

  /// The stable set flips by taking the tree's side.
  Decision flip() const { return {edge, side_in_tree}; }

  /// What z gains. Infinite if neither side can flip, which proves that no conflict-free tree exists.
  Cost gain() const { return std::min(tree_flip, set_flip); }

  /// The change to λ. A midpoint lies at most `reach` beyond the breakpoint, and a multiple of `grid` beyond
  /// it. So an edge that one side can never flip is pushed out of the other's way, which fixes it in effect.
  Cost step(StepRule rule, Cost reach, Cost grid) const {
    const Cost half_level = std::min((std::max(tree_flip, set_flip) - gain()) / 2, reach);
    const Cost length = gain() + (rule == StepRule::midpoint ? half_level / grid * grid : 0);
    return side_in_tree == Fixing::out ? length : -length;
  }
};

}  // namespace stabletree
