#pragma once

#include "core/search/node_bound.hpp"

namespace stabletree {

/// Takes edges greedily in order of falling x, and offers the result if it is a whole solution.
class Rounding {
 public:
  void run(const SearchSpace& space, const Subproblem& subproblem, Goal& goal);

 private:
  CostOrder sorter_;
  std::vector<Cost> keys_;
  DisjointSets components_;
  bits::Set blocked_;
  std::vector<EdgeId> solution_;
};

}  // namespace stabletree
