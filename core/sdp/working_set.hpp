// Which edges to lift first. The relaxation prices the others as it goes.
#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"

namespace stabletree::sdp {

/// The cheapest spanning tree under `costs` and then the cheapest other edges, `count` in all if there are so
/// many that are not loops. An infinite cost only puts an edge last.
std::vector<EdgeId> first_working_set(const Graph& graph, std::span<const Cost> costs, std::size_t count);

}  // namespace stabletree::sdp
