// From a fractional solution towards a conflict-free one, by reinforcement.
//
// Each round makes the edges that the relaxation uses most a little cheaper for good, and lets the
// multipliers settle again. Undecided edges so tip one by one, all over the graph at once, and unlike a fixed
// edge one that tipped the wrong way can still be priced out.
#pragma once

#include "core/model/random.hpp"
#include "parallel/large/relax_and_cut.hpp"

namespace stabletree {

/// Returns costs whose cheapest base is light and has few conflicts, often none. `costs` are those of the
/// relaxation. A greater `care` takes as many times longer, and ends lighter.
std::vector<Cost> dive(RelaxAndCut relaxation, const ConflictGraph& conflicts, std::vector<Cost> costs,
                       double care, Random random, Budget& budget);

}  // namespace stabletree
