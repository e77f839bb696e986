// A part is a set of edges. Its minor has the other edges contracted, but for those fixed out.
//
// The edges that a tree has in a part connect that minor, so they hold a spanning tree of it, which can be
// chosen to keep any forest of theirs. It has no conflict, and costs no more than they do, since no cost is
// negative. So bounds for the minors of disjoint parts add up, whether or not the parts are independent.
#pragma once

#include <vector>

#include "core/certificate/check/conflicts.hpp"
#include "core/certificate/check/state.hpp"

namespace stabletree::check {

struct Minor {
  Instance instance;  ///< Without weights.
  State state;
};

/// Edge i of a minor is the i-th of its part. The parts must be disjoint.
std::vector<Minor> minors_of(const Instance& instance, const Conflicts& conflicts, const State& state,
                             std::span<const std::vector<Index>> parts);

}  // namespace stabletree::check
