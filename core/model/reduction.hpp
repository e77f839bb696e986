#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"

namespace stabletree {

/// A problem with some edges decided: those fixed in are contracted, and those fixed out are deleted.
struct Reduction {
  Problem problem;
  std::vector<EdgeId> source;  ///< For each edge of `problem`, the edge that it was. Ascending.
  std::vector<EdgeId> forced;  ///< The edges fixed in,
  Cost offset = 0;             ///< and their weight.

  /// The tree of the source problem that a tree of `problem` stands for.
  std::vector<EdgeId> lift(std::span<const EdgeId> tree) const;
};

/// The edges fixed in must form a conflict-free forest. A free edge that conflicts with one of them, or
/// closes a cycle with them, is deleted too. `implied` adds conflicts, given as edges of `problem`.
Reduction reduce(const Problem& problem, std::span<const Fixing> fixings,
                 std::span<const Conflict> implied = {}, const Loop& loop = serial_loop);

}  // namespace stabletree
