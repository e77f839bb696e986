#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/support/random.hpp"

namespace stabletree {

/// Fixes in all but about `released` of the given edges, for an exact search to complete them. It releases
/// the edges that stand in the way of promising ones, by conflict or by sharing a vertex. The lower an edge's
/// `lagrangean_costs`, the more it promises. The edges fixed in are always a conflict-free forest.
std::vector<Fixing> neighbourhood(const Problem& problem, std::span<const EdgeId> edges,
                                  std::span<const Cost> lagrangean_costs, std::uint32_t released,
                                  Random& random);

}  // namespace stabletree
