#pragma once

#include <span>

#include "core/model/types.hpp"

namespace stabletree {

/// The scale of the costs that compete for a place in a solution. It is made of medians, so that a few vast
/// costs, which people use to forbid edges, do not distort it.
struct CostSpread {
  double marginal = 0;   ///< About what the last edge of a solution costs.
  double deviation = 1;  ///< Positive, even if all costs are equal.
};

CostSpread cost_spread(std::span<const Cost> costs, std::size_t solution_size);
/// The same from a sample, in constant time.
CostSpread sampled_spread(std::span<const Cost> costs, std::size_t solution_size);

/// What relative tolerances refer to: the size of `total`, unless huge weights make up most of it.
class Magnitude {
 public:
  Magnitude(std::span<const Cost> costs, std::size_t solution_size);

  double operator()(double total) const;

 private:
  double most_;
};

}  // namespace stabletree
