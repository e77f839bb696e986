#pragma once

#include <functional>

#include "core/model/budget.hpp"
#include "core/model/random.hpp"
#include "core/search/subproblem.hpp"
#include "core/stable_set/cliques.hpp"
#include "core/tree/subtours.hpp"

namespace stabletree {

/// How hard to look for violated rows.
struct Separation {
  /// A thorough search misses no subtour and, within its reach, no odd cycle.
  enum Depth : std::uint8_t { quick, fair, thorough };

  double violation = 0;  ///< The least that is worth a row.
  Depth depth = quick;
  bool pairs_only = false;  ///< Single conflicts, in place of cliques and odd cycles.
};

/// Adds to the rows the odd cycles found from all the sources, and returns the steps taken.
using CycleSweep = std::function<std::size_t(const TightConflicts&, std::span<const EdgeId> sources,
                                             const OddCycleSearch::Limits&, Rows&)>;

/// Adds to a subproblem the rows that its x violates.
class Separator {
 public:
  /// The search for cycles goes through `sweep`, if there is one.
  explicit Separator(Simd simd, CycleSweep sweep = nullptr) : cliques_(simd), sweep_(std::move(sweep)) {}

  Work separate(const SearchSpace& space, Subproblem& subproblem, const Separation& effort, Random& random);

  /// The conflicts between edges that x used at the last call.
  std::span<const Pair> pairs() const { return cliques_.pairs(); }

 private:
  std::size_t separate_cycles(LinearProgram& program, const Separation& effort, Random& random);

  CliqueSeparator cliques_;
  CycleSweep sweep_;
  TightConflicts tight_;
  OddCycleSearch cycles_;
  SubtourSeparator subtours_;
  std::vector<EdgeId> sources_;
};

}  // namespace stabletree
