// {0,½}-cuts and their derivations.
//
// Let s·y ≤ b be the sum of the derivation's rows, and c·y ≤ d the cut. For a tree y of the state,
// 2 c·y = s·y + (2c − s)·y ≤ b + r, where r is the most that the second part can be with each y_e in {0, 1}
// and the fixed edges at their values. If b + r ≤ 2d + 1 the cut holds, since c·y is an integer.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "core/certificate/check/conflicts.hpp"
#include "core/certificate/check/contraction.hpp"
#include "core/certificate/check/ledger.hpp"
#include "core/certificate/check/names.hpp"

namespace stabletree::check {

/// The sum of its terms is at most its limit. An edge may have several terms.
struct Inequality {
  struct Term {
    Index edge;
    int sign;
  };

  std::vector<Term> terms;
  Number limit = 0;
};

class Cuts {
 public:
  enum class Kind : std::uint8_t { conflict, subtour, cover, cut };

  struct Part {
    Kind kind;
    std::uint64_t number;  // its limit, or its label
    std::vector<Index> members{};
  };

  Cuts(const Instance& instance, const Ledger& ledger)
      : instance_(instance), ledger_(ledger), sum_(instance.edges.size()) {}

  /// Reads a cut and its derivation.
  void read(Input& input, const EdgeNames& names);

  /// Rejects that cut unless it holds in this state, which is that of the ledger's `entry`.
  void verify(std::size_t entry, const State& state, const Conflicts& conflicts);

  /// Rejects a cut that was not verified at `entry` or above it.
  const Inequality& find(std::uint64_t label, std::size_t entry) const;

  /// These two are of the cut last read.
  std::uint64_t label() const { return label_; }
  const std::vector<Part>& parts() const { return parts_; }

 private:
  struct Verified {
    Inequality cut;
    std::size_t entry;
  };

  Inequality verified_part(const Part& part, const Conflicts& conflicts);
  bool lies_above(std::size_t upper, std::size_t entry) const;

  const Instance& instance_;
  const Ledger& ledger_;
  std::unordered_map<std::uint64_t, Verified> verified_;

  std::uint64_t label_ = 0;  // of the cut last read
  Inequality cut_;
  std::vector<Part> parts_;

  std::optional<Contraction> contraction_;
  std::size_t entry_ = 0;                       // whose state that has
  std::vector<Number> sum_;                     // zero between calls
  mutable std::vector<std::size_t> ancestors_;  // of the entry last asked about, from itself upwards
};

}  // namespace stabletree::check
