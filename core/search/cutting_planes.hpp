#pragma once

#include "core/linear/primal_dual.hpp"
#include "core/search/separator.hpp"

namespace stabletree {

/// Solves a subproblem's linear relaxation in double precision, adding rows as they are violated.
class CuttingPlanes {
 public:
  /// Where a round left the solution.
  struct State {
    double objective;      ///< Of x, the edges fixed in included.
    double infeasibility;  ///< The largest violation of a row, old or new.
    bool thorough;         ///< Whether the search for rows was the thorough one.
    Work work;
  };

  explicit CuttingPlanes(Simd simd) : solver_(simd) {}

  /// Forgets the pace of the last subproblem.
  void restart() { rounds_ = 0; }

  /// Iterates for a while, drops idle rows and separates new ones.
  State round(const SearchSpace& space, Subproblem& subproblem, bool pairs_only, Separator& separator,
              Random& random);

 private:
  PreciseSolver solver_;
  unsigned rounds_ = 0;
};

}  // namespace stabletree
