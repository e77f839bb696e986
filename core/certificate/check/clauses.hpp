#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "core/certificate/check/numbers.hpp"

namespace stabletree::check {

/// Twice a variable's number, plus one for its negation.
using Literal = Index;

/// A set of clauses that verifies others by reverse unit propagation: a clause follows if propagating the
/// negations of its literals falsifies some clause.
class Clauses {
 public:
  explicit Clauses(std::size_t variables) : true_(2 * variables), watches_(true_.size()) {}

  std::size_t literal_count() const { return true_.size(); }
  /// Whether the empty clause follows.
  bool contradictory() const { return contradictory_; }

  bool implies(std::span<const Literal> clause);
  void add(std::vector<Literal> clause);
  /// Forgets one clause with these literals, if there is one. What it has fixed stays so, since that still
  /// follows.
  void remove(std::vector<Literal> clause);

 private:
  struct Watch {
    Index clause;
    Literal blocker;  // another of its literals
  };

  void assign(Literal literal) { true_[trail_.emplace_back(literal)] = 1; }
  bool is_false(Literal literal) const { return true_[literal ^ 1U] != 0; }
  /// From this place of the trail. False if a clause is falsified.
  bool propagate(std::size_t from);

  std::vector<std::uint8_t> true_;
  std::vector<Literal> trail_;
  // The first two literals of each are watched. One that is forgotten is empty.
  std::vector<std::vector<Literal>> clauses_;
  std::vector<std::vector<Watch>> watches_;
  std::unordered_multimap<std::uint64_t, Index> by_hash_;
  bool contradictory_ = false;
};

}  // namespace stabletree::check
