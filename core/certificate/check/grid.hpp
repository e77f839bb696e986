// From weights to costs, and from a bound on the costs back to one on the weights.
//
// Each tier takes the digit ⌊(rest − base) / step⌋ from an edge's weight. A digit counts more than all lower
// digits of a tree together. So a tree that costs more than a bound has, in some tier, a greater sum of
// digits, and the same sums above it. Upper tiers leave no negative rest. The last holds its digits between 0
// and a cap, which overstates a tree's weight by at most the shortfall of all weights below its base.
#pragma once

#include <optional>
#include <vector>

#include "core/certificate/check/input.hpp"
#include "core/certificate/check/state.hpp"
#include "core/weights/exact/exact_weights.hpp"

namespace stabletree::check {

class Grid {
 public:
  struct Tier {
    BigInt base;
    BigInt step;
    Number largest_digit;
    Number radix = 1;
  };

  /// Reads its part of the header. Any tiers give a valid bound, so it checks only that the numbers fit.
  Grid(Input& input, unsigned version, const Instance& instance);

  const ExactWeights& weights() const { return weights_; }
  const std::vector<Number>& costs() const { return costs_; }
  const std::vector<Tier>& tiers() const { return tiers_; }
  Number unit() const { return unit_; }

  /// The least weight of a tree that costs at least this.
  BigInt least_weight(Wide cost) const;

 private:
  void read_first_version(Input& input);
  void take_digits();

  Instance rounded_;  // version 1 knows only the rounded weights
  const Instance& instance_;
  ExactWeights weights_;
  std::vector<Tier> tiers_;
  Number unit_ = 1;
  BigInt shortfall_ = 0;
  std::vector<Number> costs_;
};

}  // namespace stabletree::check
