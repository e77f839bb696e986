// From floating-point multipliers to an exact Lagrangean relaxation.
//
// For any u ≥ 0 and any stable set y, Σ u·(members of the row in y − limit) ≤ 0. So the cost of y is at least
// reduced_costs·y − penalty, where each row adds its u to its members and u·limit to the penalty. That holds
// for whatever integers the multipliers are rounded to, and from there on the arithmetic is exact.
#pragma once

#include <span>
#include <vector>

#include "core/linear/rows.hpp"

namespace stabletree {

struct Pricing {
  std::vector<Cost> multipliers;  ///< For each row; 0 unless it is a conflict row.
  std::vector<Cost> reduced_costs;
  Cost penalty = 0;

  /// Multipliers so large that a sum could overflow are scaled down.
  void compute(std::span<const Cost> costs, const Rows& rows);
};

}  // namespace stabletree
