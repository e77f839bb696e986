#include "core/dual/probe_cache.hpp"

#include <algorithm>

#include "core/dual/exchanges.hpp"

namespace stabletree {
namespace {

// Besides the sets that cap some value now, the cheapest few are kept: a later step may bring them back.
constexpr std::size_t spare_sets = 500;

}  // namespace

Cost ProbeCache::least() const {
  Cost bound = -infinite_cost;
  for (const auto& [without, with] : entries_) bound = std::max(bound, std::min(without.least, with.least));
  return bound;
}

StableSet ProbeCache::cheapest_set() const {
  StableSet set;
  bits::for_each(std::ranges::min_element(sets_, {}, &Known::cost)->members,
                 [&](EdgeId edge) { set.push_back(edge); });
  return set;
}

void ProbeCache::add_bound(Decision decision, Cost least) {
  entry(decision).least = std::max(entry(decision).least, least);
}

void ProbeCache::add_set(std::span<const EdgeId> set, Cost cost) {
  Known known{cost, bits::Set(bits::words_for(entries_.size()))};
  for (const EdgeId edge : set) bits::insert(known.members, edge);
  bool caps = sets_.empty();
  for (const EdgeId edge : Ids<EdgeId>(entries_.size())) {
    Cost& most = entries_[edge][bits::contains(known.members, edge) ? 1 : 0].most;
    caps = caps || cost < most;
    most = std::min(most, cost);
  }
  if (caps) sets_.push_back(std::move(known));
}

void ProbeCache::add_neighbours(const DualPoint& point) {
  add_set(point.set(), point.set_cost());
  const Exchanges exchanges(point);
  for (const EdgeId edge : point.violated_edges()) {
    const auto exchange = exchanges.flip(edge);
    if (exchange && point.set_cost() + exchange->extra < most({edge, point.side_in_tree(edge)}))
      add_set(exchanges.apply(*exchange), point.set_cost() + exchange->extra);
  }
}

void ProbeCache::shift(EdgeId edge, Cost step) {
  const auto moved = [&](Cost least) { return is_finite(least) && is_finite(-least) ? least + step : least; };
  const Cost without = least({edge, Fixing::out});
  const Cost with = moved(least({edge, Fixing::in}));
  for (auto& sides : entries_) {
    for (Entry& side : sides)
      side.least = std::min(std::max(side.least, without), std::max(moved(side.least), with));
  }
  add_bound({edge, Fixing::out}, without);
  add_bound({edge, Fixing::in}, with);
  for (Known& known : sets_) known.cost += bits::contains(known.members, edge) ? step : 0;
  recompute_caps();
}

void ProbeCache::jump(std::span<const Cost> from, std::span<const Cost> to) {
  std::vector<EdgeId> moved;
  Cost fall = 0;
  for (const EdgeId edge : Ids<EdgeId>(from.size())) {
    if (from[edge] != to[edge]) moved.push_back(edge);
    fall = std::min(fall + std::max<Cost>(from[edge] - to[edge], 0),
                    infinite_cost / 4);  // more than any two sets differ
  }
  if (moved.size() == 1) return shift(moved[0], to[moved[0]] - from[moved[0]]);
  for (auto& sides : entries_) {
    for (Entry& side : sides)
      side.least = is_finite(side.least) ? std::max(side.least - fall, -infinite_cost) : side.least;
  }
  for (Known& known : sets_) {
    known.cost = 0;
    bits::for_each(known.members, [&](EdgeId edge) { known.cost += to[edge]; });
  }
  recompute_caps();
}

void ProbeCache::recompute_caps() {
  std::ranges::stable_sort(sets_, {}, &Known::cost);
  const std::size_t words = bits::words_for(entries_.size());
  std::array uncapped{bits::Set(words), bits::Set(words)};
  for (const EdgeId edge : Ids<EdgeId>(entries_.size())) {
    for (bits::Set& side : uncapped) bits::insert(side, edge);
  }
  std::vector<Known> kept;
  for (Known& known : sets_) {
    bool caps = kept.size() < spare_sets;
    for (std::size_t side = 0; side < 2; ++side) {
      for (std::size_t i = 0; i < words; ++i) {
        bits::Word fresh = uncapped[side][i] & (side == 1 ? known.members[i] : ~known.members[i]);
        uncapped[side][i] ^= fresh;
        caps = caps || fresh != 0;
        for (; fresh != 0; fresh &= fresh - 1)
          entries_[i * bits::word_bits + std::countr_zero(fresh)][side].most = known.cost;
      }
    }
    if (caps) kept.push_back(std::move(known));
  }
  sets_ = std::move(kept);
}

}  // namespace stabletree
