// Maps weights of any size and precision to small integers, and keeps what matters about their order.
//
// A tier takes the digit ⌊(weight − base) / step⌋ and leaves the rest to the next. Above the last tier, a
// step is more than the rests of any tree together, so trees compare by that digit first. This turns a big M
// or a penalty into the smallest number that has the same effect. The last tier may round down, and may hold
// its digits between 0 and a cap, so that wild weights do not cost the others their precision.
#pragma once

#include <vector>

#include "core/model/types.hpp"
#include "core/support/loop.hpp"
#include "core/weights/exact/exact_weights.hpp"

namespace stabletree {

struct Tier {
  BigInt base = 0;
  BigInt step = 1;
  std::int64_t largest_digit = 0;
  std::int64_t radix = 1;  ///< What a digit counts: more than all lower digits of a tree together.
};

struct TieredWeights {
  std::vector<Tier> tiers;          ///< The highest first.
  std::vector<std::int64_t> units;  ///< For each edge, its digits times their radices.
  std::vector<BigInt> remainders;   ///< For each edge, what its digits leave. Empty if all are 0.
};

/// The units of a tree stay within 2^52, and as a rule within 2^48.
TieredWeights split_into_tiers(const ExactWeights& weights, std::int64_t tree_size, const Loop& loop);

}  // namespace stabletree
