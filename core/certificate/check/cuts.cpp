#include "core/certificate/check/cuts.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace stabletree::check {
namespace {

std::vector<Index> read_edges(Input& input, const EdgeNames& names) {
  std::vector<Index> edges;
  Index edge = 0;
  for (Index count = input.count(); count > 0; --count)
    edges.push_back(names.local(edge += input.below(names.count - edge)));
  return edges;
}

}  // namespace

void Cuts::read(Input& input, const EdgeNames& names) {
  label_ = input.word();
  cut_ = {{}, input.integer()};
  require(std::abs(cut_.limit) <= INT32_MAX, "a number is too large");
  for (const int sign : {1, -1}) {
    for (const Index edge : read_edges(input, names)) cut_.terms.push_back({edge, sign});
  }
  parts_.clear();
  for (Index count = input.count(); count > 0; --count) {
    const auto kind = static_cast<Kind>(input.below(4));
    parts_.push_back(kind == Kind::cut ? Part{kind, input.word()}
                                       : Part{kind, input.count(), read_edges(input, names)});
  }
}

Inequality Cuts::verified_part(const Part& part, const Conflicts& conflicts) {
  if (part.kind == Kind::cut) return find(part.number, entry_);
  const auto limit = static_cast<Index>(part.number);
  require(part.kind == Kind::conflict  ? conflicts.rank_is_within(part.members, limit)
          : part.kind == Kind::subtour ? contraction_->most_held(part.members) <= limit
                                       : contraction_->least_held(part.members) >= limit,
          "a row of a cut's derivation does not hold");
  const int sign = part.kind == Kind::cover ? -1 : 1;
  Inequality row{{}, sign * Number{limit}};
  for (const Index edge : part.members) row.terms.push_back({edge, sign});
  return row;
}

void Cuts::verify(std::size_t entry, const State& state, const Conflicts& conflicts) {
  // A state only narrows, so what was verified in an earlier form of it still holds.
  if (!contraction_ || entry_ != entry) contraction_.emplace(instance_, state);
  entry_ = entry;
  Wide most = 0;
  std::vector<Index> touched;
  const auto add = [&](const Inequality& row, Number factor) {
    for (const auto [edge, sign] : row.terms) sum_[touched.emplace_back(edge)] += factor * sign;
  };
  add(cut_, 2);
  for (const Part& part : parts_) {
    const Inequality row = verified_part(part, conflicts);
    add(row, -1);
    most += row.limit;
  }
  for (const Index edge : touched) {
    const Number rest = std::exchange(sum_[edge], 0);
    most += state[edge] == Side::in ? rest : state[edge] == Side::free ? std::max<Number>(rest, 0) : 0;
  }
  require(most <= 2 * cut_.limit + 1, "a cut does not follow from its derivation");
  require(verified_.emplace(label_, Verified{std::move(cut_), entry}).second, "two cuts have one number");
}

bool Cuts::lies_above(std::size_t upper, std::size_t entry) const {
  if (ancestors_.empty() || ancestors_[0] != entry) ancestors_.assign(1, entry);
  while (ancestors_.back() > upper) ancestors_.push_back(ledger_.parent(ancestors_.back()));
  return std::ranges::binary_search(ancestors_, upper, std::greater{});
}

const Inequality& Cuts::find(std::uint64_t label, std::size_t entry) const {
  const auto found = verified_.find(label);
  require(found != verified_.end() && lies_above(found->second.entry, entry),
          "a cut is used where it was not derived");
  return found->second.cut;
}

}  // namespace stabletree::check
