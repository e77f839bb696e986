#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/support/steps.hpp"

namespace stabletree {

/// The Lagrangean heuristic: a greedy tree in the order of `lagrangean_costs`, freed of its conflicts and
/// made lighter by exchanges. The costs may have any scale, and may be infinite. `problem` must be connected.
/// At each pause, `tree` is the lightest conflict-free tree that it has met.
Steps repair(const Problem& problem, std::span<const Cost> lagrangean_costs, std::uint64_t seed,
             std::optional<std::vector<EdgeId>>& tree);

/// Returns that tree at the end, or when the budget ends.
std::optional<std::vector<EdgeId>> repair(const Problem& problem, std::span<const Cost> lagrangean_costs,
                                          Budget& budget, std::uint64_t seed);

}  // namespace stabletree
