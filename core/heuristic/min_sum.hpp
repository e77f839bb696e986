// Reinforced min-sum message passing, which decides all parts of a large sparse instance at once.
//
// An edge's gain is how much lighter the best tree is with it than without it, under the current costs: one
// pass of Kruskal gives them all. An edge charges each one that it conflicts with a penalty, the gain that it
// would have but for that edge's own penalty on it. Where H has few short cycles these penalties converge
// near the true prices of the conflicts. Feeding a growing part of the gain back into the cost then forces a
// decision.
#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/support/random.hpp"
#include "core/support/steps.hpp"

namespace stabletree {

/// Replaces `lagrangean_costs` by costs whose greedy tree is light and nearly free of conflicts. The costs
/// that come in choose the edges that take part, a few for each vertex; the others get an infinite cost.
Steps run_min_sum(const Problem& problem, std::vector<Cost>& lagrangean_costs, std::uint32_t rounds,
                  Random random);

}  // namespace stabletree
