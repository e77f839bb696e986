#pragma once

#include <cstdint>
#include <vector>

#include "core/support/random.hpp"

namespace stabletree {

/// A uniformly random set of `count` numbers below `range`, in no useful order. It takes `count` draws,
/// however full the range gets.
std::vector<std::uint64_t> sample_distinct(std::uint64_t range, std::uint32_t count, Random& random);

constexpr std::uint64_t pair_count(std::uint64_t items) { return items * (items - 1) / 2; }

struct IndexPair {
  std::uint32_t low;
  std::uint32_t high;
};

/// The pair at this place in the order 01, 02, 12, 03, ...: the pairs among the first k items come first.
IndexPair pair_at(std::uint64_t place);

}  // namespace stabletree
