// From floating-point multipliers to an exact Lagrangean relaxation.
//
// For any u ≥ 0 and any y that meets the rows, Σ u·(members of the row in y − limit) ≤ 0. So the cost of y is
// at least reduced_costs·y − penalty, where each row adds its u to its members and u·limit to the penalty.
// That holds for whatever integers the multipliers are rounded to, and from there on the arithmetic is exact.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/rows/rows.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

struct Pricing {
  std::vector<Cost> multipliers;  ///< For each row; 0 unless its kind is priced.
  std::vector<Cost> reduced_costs;
  Cost penalty = 0;

  /// Multipliers so large that a sum could overflow are scaled down. All become multiples of `quantum`.
  void compute(std::span<const Cost> costs, const Rows& rows, Cost quantum = 1);
  /// The same in parallel, for many rows.
  void compute(std::span<const Cost> costs, const Rows& rows, const Loop& loop);
};

/// The best bound of a search for multipliers, with the rows that prove it.
struct BestPricing {
  Cost bound = -infinite_cost / 2;
  Rows rows{};
  Pricing pricing{};

  /// Says whether the bound is better. The rows are kept only if `with_rows`.
  template <class ByRows, class ByPricing>
  bool improve(Cost value, ByRows&& by_rows, ByPricing&& by_pricing, bool with_rows) {
    if (value <= bound) return false;
    bound = value;
    pricing = std::forward<ByPricing>(by_pricing);
    if (with_rows) rows = std::forward<ByRows>(by_rows);
    return true;
  }
};

}  // namespace stabletree
