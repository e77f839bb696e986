// The dual ascent of Samer and Haugland. Each reported value is z(λ) with both subproblems solved exactly; if
// the first stable-set problem cannot be, it is the MST plus that problem's proved bound.
#pragma once

#include <vector>

#include "core/model/budget.hpp"
#include "parallel/run/run.hpp"
#include "parallel/search/workspaces.hpp"

namespace stabletree {

/// Ascends from `multipliers` until no edge gains or the budget ends. For `shortcuts` see `Directions`.
void ascend(const Run& run, std::vector<Cost> multipliers, Budget& budget, bool shortcuts = true,
            const NodeObserver& on_node = nullptr);

}  // namespace stabletree
