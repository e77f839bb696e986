#include "core/certificate/vipr/proved_state.hpp"

#include "core/certificate/vipr/tree_dual.hpp"

namespace stabletree::vipr {

ProvedState::ProvedState(const Instance& instance, Writer& writer)
    : instance_(instance),
      writer_(writer),
      conflicts_(instance),
      closure_(instance, conflicts_),
      sides_(instance.edges.size(), Side::free),
      fixed_by_(sides_.size()),
      rest_(sides_.size()) {}

void ProvedState::undo(Mark mark) {
  for (; fixings_.size() > mark.fixings; fixings_.pop_back()) {
    for (const auto& [edge, sign] : fixings_.back().left) sides_[edge] = Side::free;
  }
  if (mark.conflicts != conflicts_.version()) stable_set_rows_ = {};
  conflicts_.switch_to(mark.conflicts);
}

void ProvedState::lower_rest(Index edge, const BigInt& amount) {
  if (rest_[edge] == 0) touched_.push_back(edge);
  rest_[edge] -= amount;
}

Fact ProvedState::conclude(Terms left, Sum sum, std::optional<Bases> bases) {
  return conclude(std::move(left), std::move(sum), bases, sides_);
}

Fact ProvedState::conclude(Terms left, Sum sum, std::optional<Bases> bases, const check::State& sides) {
  left = merged(std::move(left));
  for (const auto& [edge, coefficient] : left) lower_rest(edge, -coefficient);
  for (const auto& [edge, coefficient] : sum.left) lower_rest(edge, coefficient);
  if (bases) {
    TreeDual dual = tree_dual(instance_, sides, rest_, *bases);
    for (Index edge = 0; edge < rest_.size() && dual.level != 0; ++edge) lower_rest(edge, dual.level);
    sum.add({writer_.size_row(), {}, instance_.vertices - 1}, dual.level);
    for (auto& [edges, rank, multiplier] : dual.rows) {
      for (const Index edge : edges) lower_rest(edge, multiplier);
      sum.add({writer_.rank_row(std::move(edges), rank), {}, rank}, multiplier);
    }
  }
  use_fixings(sum, sides);
  for (const Index edge : touched_) {
    const BigInt rest = std::exchange(rest_[edge], 0);
    if (rest > 0) sum.add({Writer::upper_bound(edge), {}, 1}, rest);
    if (rest < 0) sum.uses.emplace_back(Writer::lower_bound(edge), -rest);
  }
  touched_.clear();
  return writer_.combine(std::move(left), sum.limit, merged(std::move(sum.uses)));
}

// Each fact counts as often as any of its edges needs. The others' bounds take the surplus at no loss.
void ProvedState::use_fixings(Sum& sum, const check::State& sides) {
  std::map<Index, BigInt> needs;
  for (const Index edge : touched_) {
    if (sides[edge] == Side::free || rest_[edge].sign() != (sides[edge] == Side::out ? 1 : -1)) continue;
    BigInt& need = needs[fixed_by_[edge]];
    need = std::max(need, abs(rest_[edge]));
  }
  for (const auto& [place, need] : needs) {
    const Fact& fixing = fixings_[place];
    for (const auto& [edge, sign] : fixing.left) lower_rest(edge, sign * need);
    sum.add({fixing.name, {}, fixing.limit}, need);
  }
}

Fact ProvedState::conflict(Index a, Index b) const {
  const auto found = implied_.find(std::minmax(a, b));
  return found != implied_.end() ? Fact{found->second, {{a, 1}, {b, 1}}, 1} : writer_.conflict(a, b);
}

Absurdity ProvedState::fix(const Fact& fact) {
  std::vector<Index> chosen;
  for (const auto& [edge, sign] : fact.left) {
    expect(sides_[edge] == Side::free);
    sides_[edge] = sign > 0 ? Side::out : Side::in;
    fixed_by_[edge] = static_cast<Index>(fixings_.size());
    if (sign < 0) chosen.push_back(edge);
  }
  expect(fact.limit == -std::ssize(chosen));
  fixings_.push_back(fact);
  return exclude_neighbours(chosen);
}

Absurdity ProvedState::exclude_neighbours(std::span<const Index> edges) {  // NOLINT(misc-no-recursion)
  std::map<Index, Index> causes;
  for (const Index edge : edges) {
    for (const Index other : conflicts_.neighbours(edge)) {
      if (sides_[other] == Side::in) return conclude({}, Sum().add(conflict(edge, other)));
      if (sides_[other] == Side::free) causes.emplace(other, edge);
    }
  }
  if (causes.empty()) return std::nullopt;
  Terms left;
  Sum sum;
  for (const auto& [other, edge] : causes) {
    left.emplace_back(other, 1);
    sum.add(conflict(edge, other));
  }
  return fix(conclude(std::move(left), std::move(sum)));
}

Absurdity ProvedState::close(const Sum& cap, Bases bases) {
  std::vector<Number> costs(sides_.size());
  for (const auto& [edge, price] : cap.left) costs[edge] += static_cast<Number>(price);
  const check::Prices prices(bases, std::move(costs), 0, sides_);
  const auto threshold = static_cast<Wide>(cap.limit);
  for (;;) {
    const Wide bound = closure_.cheapest(sides_, prices);
    if (bound == check::infinite) {  // every base breaks some fixing
      Sum all;
      for (const Fact& fixing : fixings_) all.add(fixing);
      return conclude({}, std::move(all), bases, check::State(sides_.size(), Side::free));
    }
    if (bound > threshold) return conclude({}, cap, bases);
    check::State narrowed = sides_;
    const std::vector<Index> needed = closure_.exchange(narrowed, bases, threshold - bound);
    std::vector<Index> useless;
    for (Index edge = 0; edge < sides_.size(); ++edge) {
      if (narrowed[edge] != sides_[edge]) useless.push_back(edge);
    }
    // The cheapest base stays so if each of the edges is given this much of a reason to flip.
    const BigInt reason = threshold - bound + 1;
    const auto fix_all = [&](std::span<const Index> edges, int sign) {
      return fix(writer_.round(conclude(terms_of(edges, sign * reason), cap, bases), reason));
    };
    if (!useless.empty()) fix_all(useless, 1);
    if (needed.empty()) return std::nullopt;
    const std::size_t before = fixings_.size();
    if (auto absurdity = fix_all(needed, -1); absurdity || fixings_.size() == before + 1) return absurdity;
  }
}

Absurdity ProvedState::refute_edge(Index edge, Bases bases) {
  if (sides_[edge] == Side::out) return std::nullopt;
  expect(sides_[edge] == Side::free);
  const Mark before = mark();
  const Split split = writer_.split({{edge, 1}}, 0);
  Absurdity absurdity = fix(split.beyond);
  if (!absurdity) absurdity = close(bases);
  expect(absurdity && absurdity->absurd());
  undo(before);
  fix(writer_.join(split, split.within, *absurdity));
  return close(bases);
}

Absurdity ProvedState::imply(Index edge, std::span<const Index> others, Bases bases) {
  const auto refute_others = [&](Absurdity absurdity) {
    if (!absurdity) absurdity = close(bases);
    for (auto other = others.begin(); !absurdity && other != others.end(); ++other)
      absurdity = refute_edge(*other, bases);
    return absurdity;
  };
  // Both sides of a split must end with the same limit.
  const auto pair_with = [&](Index other) {
    const Fact fact = conclude({{edge, 1}, {other, 1}}, {});
    expect(fact.limit <= 1);
    return fact.limit == 1 ? fact : writer_.combine(fact.left, 1, {{fact.name, 1}});
  };
  std::vector<Fact> pairs;
  if (sides_[edge] == Side::in) {
    if (auto absurdity = refute_others(std::nullopt)) return absurdity;
  } else if (sides_[edge] == Side::free) {
    const Mark before = mark();
    const Split split = writer_.split({{edge, 1}}, 0);
    const Absurdity absurdity = refute_others(fix(split.beyond));
    if (!absurdity) std::ranges::transform(others, std::back_inserter(pairs), pair_with);
    undo(before);
    fix(absurdity ? writer_.join(split, split.within, *absurdity) : split.within);
    for (std::size_t i = 0; i < pairs.size(); ++i)
      pairs[i] = writer_.join(split, pair_with(others[i]), pairs[i]);
    if (!absurdity) undo(before);
  }
  if (pairs.empty()) std::ranges::transform(others, std::back_inserter(pairs), pair_with);
  for (std::size_t i = 0; i < others.size(); ++i) {
    if (conflicts_.adjacent(edge, others[i])) continue;
    conflicts_.imply(edge, others[i]);
    implied_[std::minmax(edge, others[i])] = pairs[i].name;
  }
  return close(bases);
}

// Take a member v with d neighbours among the members S. Then d − 1 times the row of S − v, the row with one
// less of S without v and those, and v's d conflicts add up to d·x(S) ≤ d·limit + d − 1.
Fact ProvedState::stable_set_row(std::vector<Index> members, Index limit) {  // NOLINT(misc-no-recursion)
  if (limit == 1 && members.size() == 2) return conflict(members[0], members[1]);
  if (!std::ranges::is_sorted(members)) std::ranges::sort(members);
  if (const auto known = stable_set_rows_.find({members, limit}); known != stable_set_rows_.end())
    return {known->second, merged(terms_of(members)), limit};
  Sum sum;
  std::size_t degree = 0;
  if (members.size() <= limit) {
    for (const Index edge : members) sum.add({Writer::upper_bound(edge), {{edge, 1}}, 1});
  } else {
    expect(limit > 0);
    std::vector<Index> others = members;
    // A member with one neighbour at most needs one recursion, and the last of a clique shares the most rows.
    const auto rank = [&](Index edge) {
      const auto count =
          std::ranges::count_if(members, [&](Index other) { return conflicts_.adjacent(edge, other); });
      return count <= 1 ? PTRDIFF_MAX : count;
    };
    const auto place = limit == 1 ? others.end() - 1 : std::ranges::max_element(others, {}, rank);
    const Index pick = *place;
    others.erase(place);
    std::vector<Index> apart;
    for (const Index other : others) {
      if (conflicts_.adjacent(pick, other)) {
        sum.add(conflict(pick, other));
      } else {
        apart.push_back(other);
      }
    }
    degree = others.size() - apart.size();
    if (degree == 0) sum.add({Writer::upper_bound(pick), {{pick, 1}}, 1});
    if (degree > 1) sum.add(stable_set_row(std::move(others), limit), degree - 1);
    if (!apart.empty()) sum.add(stable_set_row(std::move(apart), limit - 1));
  }
  degree = std::max<std::size_t>(degree, 1);
  Fact row = writer_.round(
      writer_.combine(merged(std::move(sum.left)), degree * (limit + 1) - 1, merged(std::move(sum.uses))),
      degree);
  stable_set_rows_.emplace(std::pair(std::move(members), limit), row.name);
  return row;
}

}  // namespace stabletree::vipr
