// The bound of a state, and the edges that a threshold fixes.
//
// Conflicts aside, the greedy rule gives the cheapest base that agrees with a state. The cheapest that
// differs from it in a given edge is one exchange away, as in any matroid. If that exchange passes the
// threshold, or there is none, the edge keeps its side in every tree of interest. So cycles and bridges need
// no rule of their own.
#pragma once

#include <vector>

#include "core/certificate/check/components.hpp"
#include "core/certificate/check/conflicts.hpp"
#include "core/certificate/check/state.hpp"

namespace stabletree::check {

/// A threshold that only the empty state passes.
inline constexpr Wide no_threshold = infinite - 1;

class Closure {
 public:
  Closure(const Instance& instance, const Conflicts& conflicts)
      : instance_(instance), conflicts_(conflicts) {}

  /// Fixes an edge, and the neighbours of one fixed in. False if that contradicts the state.
  bool decide(State& state, Index edge, Side side);

  /// The price of the cheapest base that agrees with the state, or `infinite`.
  Wide cheapest(const State& state, const Prices& prices);

  /// After that: fixes out the edges that no base within `room` of the cheapest holds, and returns those that
  /// all of them hold.
  const std::vector<Index>& exchange(State& state, Bases bases, Wide room);

  /// Fixes edges until no more follow. Returns a bound on the state's trees priced within the threshold.
  Wide close(State& state, const Prices& prices, Wide threshold = no_threshold);

 private:
  /// A free edge, with the edges fixed in contracted.
  struct Candidate {
    Wide cost;
    Index edge;
    Index u;
    Index v;
    bool replaceable = false;
  };

  /// A vertex of the base, hung from a root.
  struct Place {
    Index parent = 0;
    Index via = 0;  // a position in `base_`
    Index depth = 0;
  };

  void exchange_in_set(State& state, Wide room);
  void drop_from_tree(State& state, Wide room);
  void replace_in_tree(Wide room);
  void hang_tree();

  const Instance& instance_;
  const Conflicts& conflicts_;
  bool excluded_ = false;        // whether a conflict has fixed an edge out
  std::vector<Candidate> base_;  // these two are cheapest first
  std::vector<Candidate> rest_;
  std::vector<Index> needed_;
  Components contracted_;
  Components joined_;
  std::vector<std::vector<Index>> incident_;
  std::vector<Place> places_;
  std::vector<Index> queue_;
};

}  // namespace stabletree::check
