#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "core/support/budget.hpp"

namespace stabletree::sat {

/// CaDiCaL, the SAT solver of Biere and others, under a budget. It prints nothing, and it stops at the same
/// point whenever it is given the same work.
class Cadical {
 public:
  /// Variant 0 is the strongest. The others differ from it and from each other.
  Cadical(int variables, std::uint64_t variant, bool proving);
  Cadical(const Cadical&) = delete;
  Cadical& operator=(const Cadical&) = delete;
  ~Cadical();

  /// A clause ends with 0, and may span calls.
  void add(std::span<const int> literals);
  /// Decisions on its variable will make it true.
  void prefer(int literal);

  /// Whether the clauses and the assumptions have a model. Unset if the budget ends first; the next call then
  /// goes on with all that was learned.
  std::optional<bool> solve(std::span<const int> assumptions, Budget& budget);

  /// After a model was found: whether it has this literal.
  bool holds(int literal) const;
  /// After none was: whether the refutation used this assumption.
  bool used(int assumption) const;

  /// The steps so far in binary DRAT. Each lemma follows by unit propagation, with all added clauses as
  /// premises.
  std::string proof() const;

  /// About the memory that it holds.
  std::size_t bytes() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace stabletree::sat
