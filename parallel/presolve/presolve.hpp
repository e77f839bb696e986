// Reductions that keep every tree lighter than the best one known. Each returns the run on the smaller
// problem. When nothing is left they close the run instead.
#pragma once

#include "core/support/budget.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// Propagates and probes to a fixed point. Probes run in parallel and commit in order.
Run presolve(const Run& run, Budget& budget);

/// Fixes each edge whose flip cost in the MST under `tree_costs` lifts `rest` plus that MST past the
/// threshold. Every tree must cost at least `rest` more than it does under `tree_costs`. `prove` advances a
/// proof to a trunk that shows so. Returns the run unchanged unless at least `least_share` of the edges go.
Run fix_by_reduced_costs(const Run& run, std::span<const Cost> tree_costs, Cost rest,
                         const std::function<void(Proof&)>& prove, double least_share, Budget& budget);

}  // namespace stabletree
