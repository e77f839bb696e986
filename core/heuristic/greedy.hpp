#pragma once

#include <span>
#include <vector>

#include "core/heuristic/steps.hpp"
#include "core/model/problem.hpp"

namespace stabletree {

/// Kruskal in the order of `guide`, passing over each edge that conflicts with one taken. Further passes
/// complete the forest with edges that have one conflict, then with any, so `tree` spans G but may hold
/// conflicts. An edge of infinite guide cost comes last.
Steps greedy_tree(const Problem& problem, std::span<const Cost> guide, std::vector<EdgeId>& tree);

}  // namespace stabletree
