// Reductions that keep an optimal tree, unless the best one known is optimal. Each returns the run on the
// smaller problem. When nothing is left they close the run instead.
#pragma once

#include "core/support/budget.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// For a whole instance: fixes the required edges, and drops those that cannot join them. It does no more.
Run take_required_edges(const Run& run);

/// For a whole instance: takes the edges of its minimum spanning tree that have no conflict. Each is the
/// lightest across a cut, so it can enter any tree that lacks it. A large problem is left alone unless many
/// edges would go. So is a small one with a certificate, since VIPR's format cannot express the step.
Run take_free_edges(const Run& run, Budget& budget);

/// Closes a run whose problem has no conflict.
void solve_without_conflicts(const Run& run, Budget& budget);

/// Propagates to a fixed point, and says whether a sample of probes then finds more.
std::pair<Run, bool> propagate(const Run& run, Budget& budget);

/// Propagates and probes to a fixed point. Probes run in parallel and commit in order.
Run presolve(const Run& run, Budget& budget);

/// Fixes each edge whose flip cost in the MST under `tree_costs` lifts `rest` plus that MST past the
/// threshold. Every tree must cost at least `rest` more than it does under `tree_costs`. `prove` advances a
/// proof to a trunk that shows so. Returns the run unchanged unless at least `least_share` of the edges go.
Run fix_by_reduced_costs(const Run& run, std::span<const Cost> tree_costs, Cost rest,
                         const std::function<void(Proof&)>& prove, double least_share, Budget& budget);

}  // namespace stabletree
