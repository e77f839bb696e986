// The cheapest stable set of k edges, bounded from both sides without a search.
//
// From below by relax-and-cut over the k cheapest edges, and then by components
// (core/dual/components.hpp). From above by dives. An edge that is forced in is paid for in advance,
// and it and its neighbours become absent.
#pragma once

#include <functional>
#include <optional>

#include "core/certificate/write/proof.hpp"
#include "core/linear/subgradient/relax_and_cut.hpp"
#include "core/support/random.hpp"

namespace stabletree {

class SparseOracle {
 public:
  struct Listener {
    std::function<void(Cost)> on_bound;
    std::function<void(std::span<const EdgeId>)> on_set;
    std::function<Cost()> threshold;  ///< A bound above it ends the work.
  };

  SparseOracle(const ConflictGraph& conflicts, std::uint32_t size, std::span<const Cost> costs,
               std::span<const Decision> decisions, std::uint64_t seed, const Loop& loop);

  /// Works until the bound stalls or the budget ends. May be called again. With a proof there are no
  /// components, since a certificate cannot express them.
  void advance(const Listener& listener, const Proof& proof, Budget& budget);

  /// Proved for every set that agrees with the decisions. Infinite if none does.
  Cost bound() const { return bound_; }

 private:
  bool apply(std::span<const Decision> decisions);
  void raise(Cost bound, const Listener& listener);
  void seek_set(const Listener& listener, Budget& budget);

  const ConflictGraph& conflicts_;
  std::uint32_t size_;  // still to choose
  std::vector<Cost> costs_;
  std::vector<EdgeId> forced_;
  Cost forced_cost_ = 0;
  Random random_;
  std::optional<RelaxAndCut> relaxation_;
  Cost bound_ = -infinite_cost;
  BestPricing best_;     // of the rows alone
  bool sought_ = false;  // since the last restart
  bool stalled_ = false;
};

}  // namespace stabletree
