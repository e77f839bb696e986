#pragma once

#include <functional>

#include "core/rows/cliques.hpp"
#include "core/rows/row_family.hpp"
#include "core/rows/subtours.hpp"
#include "core/search/subproblem.hpp"
#include "core/support/budget.hpp"
#include "core/support/random.hpp"

namespace stabletree {

/// How hard to look for violated rows.
struct Separation {
  /// A thorough search misses no subtour and, within its reach, no odd cycle.
  enum Depth : std::uint8_t { quick, fair, thorough };

  double violation = 0;  ///< The least that is worth a row.
  Depth depth = quick;
  RowFamily family = RowFamily::cliques_and_cycles;
};

/// Adds to a subproblem the rows that its x violates.
class Separator {
 public:
  /// With a `loop`, the families are sought side by side, and the cycles from many edges at once.
  explicit Separator(Simd simd, Loop loop = nullptr)
      : cliques_(simd), loop_(loop), cycles_(std::move(loop)) {}

  Work separate(const SearchSpace& space, Subproblem& subproblem, const Separation& effort, Random& random);

  /// Follows `separate`, and adds {0,½}-cuts for trees. Their derivations go below `step` of the proof.
  Work separate_zero_half(const SearchSpace& space, Subproblem& subproblem, StepId step, Random& random);

  /// The conflicts between edges that x used at the last call.
  std::span<const Pair> pairs() const { return cliques_.pairs(); }

 private:
  std::size_t separate_cycles(const LinearProgram& program, const Separation& effort, Random& random,
                              Rows& rows);

  CliqueSeparator cliques_;
  Loop loop_;
  TightConflicts tight_;
  OddCycleSeparator cycles_;
  SubtourSeparator subtours_;
  std::vector<EdgeId> sources_;
  Rows tight_rows_;
};

}  // namespace stabletree
