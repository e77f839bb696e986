// From a fractional solution towards a conflict-free one, by reinforcement.
//
// Each round makes the edges that the relaxation uses most a little cheaper for good, and lets the
// multipliers adjust. Undecided edges so tip one by one, all over the graph at once, and unlike a fixed
// edge one that tipped the wrong way can still be priced out.
#pragma once

#include "core/linear/subgradient/relax_and_cut.hpp"
#include "core/support/random.hpp"

namespace stabletree {

class Dive {
 public:
  /// A greater `effort` takes as many times longer, and ends lighter.
  Dive(RelaxAndCut relaxation, double effort, Random random);

  /// Takes rounds until it has spent about `share`, and says whether it has reached its end.
  bool advance(Budget& budget, Work share = unlimited_work);

  /// At the end, their cheapest base is light and has few conflicts, often none.
  const std::vector<Cost>& costs() const { return relaxation_.pricing().reduced_costs; }
  std::span<const EdgeId> base() const { return relaxation_.base(); }

 private:
  RelaxAndCut relaxation_;
  double effort_;
  Random random_;
  double scale_;
  int round_ = 0;
};

}  // namespace stabletree
