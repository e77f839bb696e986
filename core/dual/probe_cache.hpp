// What is known about the cheapest stable set with each edge in, and with each edge out, as λ moves.
//
// From above: any set ever met that agrees, at its present cost. From below: a proved value. When λ_f rises
// by s, the sets with f gain s and the others stay, so no value falls, and one rises as far as the sets
// without f let it. When λ_f falls by s, a value falls by at most s, and no lower than the sets with f now
// cost.
#pragma once

#include <array>
#include <vector>

#include "core/dual/dual_point.hpp"
#include "core/stable_set/bitset.hpp"

namespace stabletree {

class ProbeCache {
 public:
  explicit ProbeCache(std::size_t edge_count) : entries_(edge_count) {}

  Cost least(Decision decision) const { return entry(decision).least; }
  Cost most(Decision decision) const { return entry(decision).most; }

  /// No stable set is cheaper.
  Cost least() const;

  bool has_sets() const { return !sets_.empty(); }
  /// The cheapest set held. There must be one.
  StableSet cheapest_set() const;

  void add_bound(Decision decision, Cost least);
  void add_set(std::span<const EdgeId> set, Cost cost);

  /// Adds the point's set, and for each violated edge the cheapest set one exchange away that flips it.
  void add_neighbours(const DualPoint& point);

  /// λ changes by `step` on the edge.
  void shift(EdgeId edge, Cost step);
  /// λ changes in any way. No value falls by more than all multipliers together do.
  void jump(std::span<const Cost> from, std::span<const Cost> to);

 private:
  struct Entry {
    Cost least = -infinite_cost;
    Cost most = infinite_cost;
  };

  struct Known {
    Cost cost;
    bits::Set members;
  };

  Entry& entry(Decision decision) { return entries_[decision.edge][decision.side == Fixing::in ? 1 : 0]; }
  const Entry& entry(Decision decision) const {
    return entries_[decision.edge][decision.side == Fixing::in ? 1 : 0];
  }
  void recompute_caps();

  std::vector<std::array<Entry, 2>> entries_;
  std::vector<Known> sets_;
};

}  // namespace stabletree
