#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/support/steps.hpp"
#include "core/tree/base_finder.hpp"

namespace stabletree {

/// Takes edges cheapest first, passing over each that conflicts with one taken. Further passes complete the
/// base with edges that have one conflict, then with any, so it may hold conflicts. An edge of infinite cost
/// comes last.
Steps greedy_base(const ConflictGraph& conflicts, Matroid matroid, std::span<const Cost> costs,
                  std::vector<EdgeId>& base);

inline Steps greedy_tree(const Problem& problem, std::span<const Cost> costs, std::vector<EdgeId>& tree) {
  return greedy_base(problem.conflicts, {&problem.graph, problem.tree_size()}, costs, tree);
}

}  // namespace stabletree
