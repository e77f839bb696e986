// Replays the steps of a checked certificate as refutations: with the cost held within a threshold, no tree
// is left.
//
// The threshold is that of the final claim, which is no higher than any that the solver had. The checker's
// rules are monotone, so each step fixes at least as much here, and many close sooner. A part is replayed on
// the whole graph with no cost outside it, which is the same as on its minor because it is independent.
#pragma once

#include "core/certificate/check/transcript.hpp"
#include "core/certificate/vipr/proved_state.hpp"

namespace stabletree::vipr {

class Replay {
 public:
  /// The transcript's ledger must be folded. `lighter` says that the weight is below the claim; an exact tree
  /// needs it.
  Replay(const check::Transcript& transcript, ProvedState& state, Writer& writer, const Fact* lighter);

  /// Shows that costs·x, in multiples of `grid`, is above the threshold; or an absurdity. The step at `entry`
  /// must have these costs, and a value above the threshold.
  Fact exceed(std::size_t entry, std::vector<Number> costs, Bases bases, Number grid, Wide threshold);

 private:
  struct Goal {
    std::vector<Number> costs;
    Bases bases;
    Number grid;
    Wide threshold;  // a multiple of that
    Fact cap;        // says so, divided by the grid
  };

  /// A child that decides nothing, or the smaller and then the larger of two that decide one edge.
  struct Choice {
    std::size_t first;
    std::optional<std::size_t> second;
  };

  Fact refute(std::size_t entry, const Goal& goal);
  Absurdity enter(std::size_t entry, const Goal& goal);
  Absurdity close_by_prices(const check::Transcript::Step& step, const Goal& goal);
  Choice choose(std::size_t entry, Wide threshold) const;
  Absurdity rule_out(std::size_t child, const Goal& goal);
  Fact add_parts(std::size_t entry, const Goal& goal);
  Fact add_halves(std::size_t entry, const Goal& goal);
  void derive_cut(Index place);

  const check::Transcript& transcript_;
  ProvedState& state_;
  Writer& writer_;
  const Fact* const lighter_;
  std::vector<std::vector<std::size_t>> children_;
  std::vector<std::size_t> sizes_;  // of the subtrees
  std::vector<bool> cut_is_used_;
  std::vector<Fact> cuts_;
  unsigned depth_ = 0;  // of the costs within costs
};

}  // namespace stabletree::vipr
