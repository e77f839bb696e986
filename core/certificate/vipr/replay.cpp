#include "core/certificate/vipr/replay.hpp"

#include <numeric>

namespace stabletree::vipr {
namespace {

using Kind = check::Transcript::Kind;
using PartKind = check::Cuts::Kind;

// No search nests its parts so deeply, and the stack holds that many.
constexpr unsigned deepest_nesting = 200;

Terms divided(std::span<const Number> costs, Number grid) {
  Terms terms;
  for (Index edge = 0; edge < costs.size(); ++edge) {
    if (costs[edge] != 0) terms.emplace_back(edge, costs[edge] / grid);
  }
  return terms;
}

std::vector<Number> spread_out(const check::Transcript::Multipliers& values, std::size_t count) {
  std::vector<Number> all(count);
  for (const auto& [edge, value] : values) all[edge] = value;
  return all;
}

}  // namespace

Replay::Replay(const check::Transcript& transcript, ProvedState& state, Writer& writer, const Fact* lighter)
    : transcript_(transcript),
      state_(state),
      writer_(writer),
      lighter_(lighter),
      children_(transcript.ledger.size()),
      sizes_(children_.size(), 1),
      cut_is_used_(transcript.cuts.size()),
      cuts_(cut_is_used_.size()) {
  for (std::size_t entry = children_.size(); entry-- > 1;) {
    children_[transcript.ledger.parent(entry)].push_back(entry);
    sizes_[transcript.ledger.parent(entry)] += sizes_[entry];
    for (const auto& [cut, multiplier] : transcript.steps[entry].cuts) cut_is_used_[cut] = true;
  }
  for (std::size_t cut = cuts_.size(); cut-- > 0;) {
    for (const check::Cuts::Part& part : transcript.cuts[cut].parts) {
      if (cut_is_used_[cut] && part.kind == PartKind::cut) cut_is_used_[part.number] = true;
    }
  }
}

// NOLINTBEGIN(misc-no-recursion)

Fact Replay::exceed(std::size_t entry, std::vector<Number> costs, Bases bases, Number grid, Wide threshold) {
  if (auto absurdity = state_.close(bases)) return *absurdity;
  expect(++depth_ < deepest_nesting);
  const ProvedState::Mark before = state_.mark();
  const Terms left = divided(costs, grid);
  const Wide limit = -check::divide_up(-threshold, grid);
  const auto refute_within = [&](const Fact& cap) {
    Fact absurdity = refute(entry, {std::move(costs), bases, grid, static_cast<Wide>(cap.limit) * grid, cap});
    expect(absurdity.absurd());
    state_.undo(before);
    --depth_;
    return absurdity;
  };
  if (const Fact dearest = state_.conclude(left, {}, bases); dearest.limit <= limit)
    return refute_within(dearest);
  const Split split = writer_.split(left, limit);
  return writer_.join(split, refute_within(split.within), split.beyond);
}

// Only the smaller of two children is refuted under an assumption. So those are few, and so is the recursion.
Fact Replay::refute(std::size_t entry, const Goal& goal) {
  for (;;) {
    if (auto absurdity = enter(entry, goal)) return *absurdity;
    const auto [first, second] = choose(entry, goal.threshold);
    const Side side = second ? state_.sides()[transcript_.steps[first].edge] : Side::free;
    if (second && side == Side::free) {
      if (auto absurdity = rule_out(first, goal)) return *absurdity;
    }
    entry = !second || side == transcript_.ledger[first].side ? first : *second;
  }
}

Absurdity Replay::rule_out(std::size_t child, const Goal& goal) {
  const ProvedState::Mark before = state_.mark();
  const bool in = transcript_.ledger[child].side == Side::in;
  const Split split = writer_.split({{transcript_.steps[child].edge, 1}}, 0);
  Absurdity absurdity = state_.fix(in ? split.beyond : split.within);
  if (!absurdity) absurdity = refute(child, goal);
  expect(absurdity->absurd());
  state_.undo(before);
  return state_.fix(in ? writer_.join(split, split.within, *absurdity)
                       : writer_.join(split, *absurdity, split.beyond));
}

Absurdity Replay::enter(std::size_t entry, const Goal& goal) {
  const check::Transcript::Step& step = transcript_.steps[entry];
  if (step.kind == Kind::sum) return add_parts(entry, goal);
  if (step.kind == Kind::decomposition && goal.bases == Bases::trees) return add_halves(entry, goal);
  if (step.kind == Kind::exact_tree) {
    expect(lighter_ != nullptr);
    return state_.conclude({}, Sum().add(*lighter_), Bases::trees);
  }
  if (auto absurdity = step.kind == Kind::rows ? close_by_prices(step, goal) : state_.close(goal.bases))
    return absurdity;
  for (auto next = step.conflicts.begin(); next != step.conflicts.end();) {
    const Index edge = next->first;
    std::vector<Index> others;
    for (; next != step.conflicts.end() && next->first == edge; ++next) others.push_back(next->second);
    if (auto absurdity = state_.imply(edge, others, goal.bases)) return absurdity;
  }
  if (step.kind != Kind::rows || !step.conflicts.empty()) {
    if (Fact fact = state_.conclude({}, Sum().add(goal.cap), goal.bases); fact.absurd()) return fact;
  }
  for (const Index cut : step.new_cuts) {
    if (cut_is_used_[cut]) derive_cut(cut);
  }
  return std::nullopt;
}

Fact Replay::add_parts(std::size_t entry, const Goal& goal) {
  Sum sum;
  sum.add(goal.cap);
  for (const std::size_t part : children_[entry]) {
    const Wide threshold = std::min(transcript_.ledger.value(part) - 1, goal.threshold);
    if (threshold < 0) continue;
    Fact bound = exceed(part, spread_out(transcript_.steps[part].edges, goal.costs.size()), goal.bases,
                        goal.grid, threshold);
    if (bound.absurd()) return bound;
    sum.add(bound);
  }
  return state_.conclude({}, std::move(sum));
}

// w·x = (w − λ)·x + λ·x.
Fact Replay::add_halves(std::size_t entry, const Goal& goal) {
  std::vector<Number> multipliers = spread_out(transcript_.steps[entry].edges, goal.costs.size());
  const Number grid = std::max<Number>(
      std::reduce(multipliers.begin(), multipliers.end(), Number{0}, std::gcd<Number, Number>), 1);
  const Fact cap = state_.conclude(divided(multipliers, 1), Sum().add(goal.cap, goal.grid), Bases::trees);
  Fact bound = exceed(entry, std::move(multipliers), Bases::sets, grid, static_cast<Wide>(cap.limit));
  return bound.absurd() ? bound : state_.conclude({}, Sum().add(cap).add(bound, grid));
}

// NOLINTEND(misc-no-recursion)

Absurdity Replay::close_by_prices(const check::Transcript::Step& step, const Goal& goal) {
  Number quantum = goal.grid;
  for (const auto* list : {&step.rows, &step.cuts}) {
    for (const auto& [place, multiplier] : *list) quantum = std::gcd(quantum, multiplier);
  }
  Sum cap;
  cap.add(goal.cap, goal.grid / quantum);
  for (const auto& [place, multiplier] : step.rows) {
    const check::Transcript::Row& row = transcript_.rows[place];
    cap.add(state_.stable_set_row(row.members, row.limit), multiplier / quantum);
  }
  for (const auto& [place, multiplier] : step.cuts) cap.add(cuts_[place], multiplier / quantum);
  cap.left = merged(std::move(cap.left));
  return state_.close(cap, goal.bases);
}

Replay::Choice Replay::choose(std::size_t entry, Wide threshold) const {
  std::optional<Choice> best;
  const auto size = [&](const Choice& choice) {
    return sizes_[choice.first] + (choice.second ? sizes_[*choice.second] : 0);
  };
  const auto consider = [&](Choice choice) {
    if (!best || size(choice) < size(*best)) best = choice;
  };
  std::map<std::pair<Index, Side>, std::size_t> deciding;
  for (const std::size_t child : children_[entry]) {
    if (transcript_.ledger.value(child) <= threshold) continue;
    const Side side = transcript_.ledger[child].side;
    if (side == Side::free) {
      consider({child, std::nullopt});
      continue;
    }
    const Index edge = transcript_.steps[child].edge;
    deciding[{edge, side}] = child;
    if (const auto other = deciding.find({edge, side == Side::in ? Side::out : Side::in});
        other != deciding.end())
      consider(sizes_[child] < sizes_[other->second] ? Choice{child, other->second}
                                                     : Choice{other->second, child});
  }
  expect(best.has_value());
  return *best;
}

void Replay::derive_cut(Index place) {
  const auto& [inequality, parts] = transcript_.cuts[place];
  Sum sum;
  for (const auto& [kind, number, members] : parts) {
    sum.add(kind == PartKind::cut ? cuts_[number]
            : kind == PartKind::conflict
                ? state_.stable_set_row(members, static_cast<Index>(number))
                : state_.conclude(terms_of(members, kind == PartKind::cover ? -1 : 1), {}, Bases::trees));
  }
  Terms doubled;
  for (const auto [edge, sign] : inequality.terms) doubled.emplace_back(edge, 2 * sign);
  cuts_[place] = writer_.round(state_.conclude(std::move(doubled), std::move(sum)), 2);
  expect(cuts_[place].limit <= inequality.limit);
}

}  // namespace stabletree::vipr
