#pragma once

#include <span>
#include <vector>

#include "core/certificate/check/components.hpp"
#include "core/certificate/check/state.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::check {

/// Verifies rows about spanning trees in one state, each in time about linear in its members.
class Contraction {
 public:
  Contraction(const Instance& instance, State state);

  /// No tree holds more of these members: those fixed in, and a forest of the free ones once all edges fixed
  /// in are contracted.
  Index most_held(std::span<const Index> members);

  /// No tree holds fewer: those fixed in, and one for each vertex that has only members, once the edges fixed
  /// in are contracted. If that is every vertex, one less.
  Index least_held(std::span<const Index> members);

 private:
  /// Rejects a repeated member, and returns how many are fixed in.
  Index count_fixed(std::span<const Index> members);

  const Instance& instance_;
  State state_;
  Components fixed_;
  Index component_count_;
  std::vector<Index> degrees_;  // once those are contracted
  std::vector<bool> seen_;      // these three are all the same between calls
  std::vector<Index> tallies_;
  Components forest_;
};

}  // namespace stabletree::check
