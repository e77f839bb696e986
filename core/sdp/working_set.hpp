// Which edges to lift. An edge that is not lifted keeps about its own weight in w-λ, while the lifted ones
// grow dearer, so the bound suffers exactly when the cheapest tree under w-λ turns to it.
#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/sdp/lifting.hpp"

namespace stabletree::sdp {

/// The cheapest spanning tree under `costs` and then the cheapest other edges, `count` in all if there are so
/// many that are not loops. An infinite cost only puts an edge last.
std::vector<EdgeId> first_working_set(const Graph& graph, std::span<const Cost> costs, std::size_t count);

/// At most `count` edges to lift next: those not lifted in the cheapest tree under `costs`, then in the
/// cheapest without these, and so on.
std::vector<EdgeId> price_edges(const Graph& graph, const Lifting& lifting, std::vector<Cost> costs,
                                std::size_t count);

}  // namespace stabletree::sdp
