// From a fractional solution towards a conflict-free one, by reinforcement.
//
// Each round makes the edges that the relaxation uses most a little cheaper for good, and lets the
// multipliers adjust. Undecided edges so tip one by one, all over the graph at once, and unlike a fixed
// edge one that tipped the wrong way can still be priced out.
#pragma once

#include "core/linear/subgradient/relax_and_cut.hpp"
#include "core/support/random.hpp"

namespace stabletree {

struct Dive {
  std::vector<Cost> costs;   ///< Their cheapest base is light and has few conflicts, often none.
  std::vector<EdgeId> base;  ///< That base.
};

/// A greater `effort` takes as many times longer, and ends lighter.
Dive dive(RelaxAndCut relaxation, double effort, Random random, Budget& budget);

}  // namespace stabletree
