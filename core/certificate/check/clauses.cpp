#include "core/certificate/check/clauses.hpp"

#include <algorithm>

namespace stabletree::check {
namespace {

/// Sorts the literals and drops repeated ones.
std::uint64_t normalised_hash(std::vector<Literal>& clause) {
  std::ranges::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  std::uint64_t hash = 0;
  for (const Literal literal : clause) hash = (hash + literal) * 0x9e3779b97f4a7c15U;
  return hash;
}

}  // namespace

bool Clauses::implies(std::span<const Literal> clause) {
  const std::size_t fixed = trail_.size();
  bool follows = contradictory_;
  for (const Literal literal : clause) {
    follows = follows || true_[literal] != 0;
    if (!follows && !is_false(literal)) assign(literal ^ 1U);
  }
  follows = follows || !propagate(fixed);
  for (; trail_.size() > fixed; trail_.pop_back()) true_[trail_.back()] = 0;
  return follows;
}

void Clauses::add(std::vector<Literal> clause) {
  const std::uint64_t hash = normalised_hash(clause);
  if (contradictory_ || std::ranges::any_of(clause, [&](Literal literal) { return true_[literal] != 0; }))
    return;
  const auto open =
      std::partition(clause.begin(), clause.end(), [&](Literal literal) { return !is_false(literal); }) -
      clause.begin();
  if (open == 1) assign(clause[0]);
  if (open <= 1) {
    contradictory_ = open == 0 || !propagate(trail_.size() - 1);
    return;
  }
  require(clauses_.size() < UINT32_MAX, "a refutation has too many clauses");
  const auto number = static_cast<Index>(clauses_.size());
  watches_[clause[0]].push_back({number, clause[1]});
  watches_[clause[1]].push_back({number, clause[0]});
  by_hash_.emplace(hash, number);
  clauses_.push_back(std::move(clause));
}

void Clauses::remove(std::vector<Literal> clause) {
  const auto [begin, end] = by_hash_.equal_range(normalised_hash(clause));
  const auto found = std::find_if(begin, end, [&](const auto& entry) {
    std::vector<Literal> known = clauses_[entry.second];
    std::ranges::sort(known);
    return known == clause;
  });
  if (found == end) return;
  clauses_[found->second] = std::vector<Literal>();
  by_hash_.erase(found);
}

bool Clauses::propagate(std::size_t from) {
  bool consistent = true;
  for (; consistent && from < trail_.size(); ++from) {
    const Literal falsified = trail_[from] ^ 1U;
    std::vector<Watch>& watches = watches_[falsified];
    auto kept = watches.begin();
    for (Watch watch : watches) {
      if (consistent && true_[watch.blocker] == 0) {
        std::vector<Literal>& clause = clauses_[watch.clause];
        if (clause.empty()) continue;
        if (clause[0] == falsified) std::swap(clause[0], clause[1]);
        watch.blocker = clause[0];
        if (true_[clause[0]] == 0) {
          const auto other = std::find_if(clause.begin() + 2, clause.end(),
                                          [&](Literal literal) { return !is_false(literal); });
          if (other != clause.end()) {
            std::swap(clause[1], *other);
            watches_[clause[1]].push_back(watch);
            continue;
          }
          consistent = !is_false(clause[0]);
          if (consistent) assign(clause[0]);
        }
      }
      *kept++ = watch;
    }
    watches.erase(kept, watches.end());
  }
  return consistent;
}

}  // namespace stabletree::check
