// A node of the search that is bounded by the semidefinite relaxation.
//
// The relaxation of the node's reduced problem gives λ and β such that every tree of the node costs at least
// MST(w − λ) + β (core/sdp/sum_of_squares.hpp). That is its bound, and the flip costs of that MST fix edges
// as in node_bound.hpp. The node starts from its parent's iterate, eigenspace and cuts, which only affects
// speed.
#pragma once

#include "core/sdp/semidefinite.hpp"
#include "core/search/node_bound.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// The root of a search that goes on from `solver`, which has worked on the space's whole problem.
Node semidefinite_root(const Semidefinite& solver);

/// If the budget ends first, the only child is the node itself, as far as it got. The space needs its
/// `problem`.
void expand_semidefinite(const SearchSpace& space, const Node& node, Goal& goal, const Loop& loop,
                         Budget& budget, Children& children);

}  // namespace stabletree
