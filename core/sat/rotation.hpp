// A conflict is needed if some spanning tree holds it and no other. One exchange in that tree often trades it
// for a single other conflict, which is then needed too. This is the model rotation of Belov and
// Marques-Silva, for trees.
#pragma once

#include "core/sat/minor.hpp"
#include "core/support/budget.hpp"

namespace stabletree::sat {

/// The positions of the minor's conflicts that this spanning tree, and the trees that rotation reaches from
/// it, hold alone. It does not go on through those that are `known`. Empty unless the tree holds exactly one.
std::vector<std::uint32_t> needed_conflicts(const Minor& minor, std::vector<EdgeId> tree,
                                            std::vector<bool> known, Budget& budget);

}  // namespace stabletree::sat
