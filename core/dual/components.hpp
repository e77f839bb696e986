// A bound on the cheapest stable set of k edges that splits H into components.
//
// For any price μ, a set of k edges costs k·μ less its profit, where an edge's profit is μ − cost. No edge
// without profit is needed to maximise that, and without them H falls apart. A small component is solved
// exactly. In a large one no stable set earns more than the rows' penalty plus the profits left under the
// reduced costs; a row joins the components of its members, so that it is charged once.
#pragma once

#include <span>

#include "core/model/conflict_graph.hpp"
#include "core/rows/pricing.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

/// `pricing` is that of the costs and the rows. An edge of infinite cost is absent. The bound holds also if
/// the budget ends, and is never below the one that the pricing gives at this price.
Cost bound_by_components(const ConflictGraph& conflicts, std::uint32_t size, std::span<const Cost> costs,
                         const Rows& rows, const Pricing& pricing, Cost price, Budget& budget);

}  // namespace stabletree
