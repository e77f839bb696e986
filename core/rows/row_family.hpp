#pragma once

#include "core/support/budget.hpp"

namespace stabletree {

/// The conflict rows of `lp`, those of `cuts`, and those with {0,½}-cuts, which hold for trees only.
enum class RowFamily : std::uint8_t { pairs, cliques_and_cycles, zero_half };

/// What a round of improving the multipliers on those rows has learnt about the relaxation's value.
struct LinearRound {
  Work work;       ///< Not yet charged to the budget.
  double ceiling;  ///< An estimate of the value from above, good to `error`.
  double error;    ///< How far the primal solution behind it is from feasible.
};

}  // namespace stabletree
