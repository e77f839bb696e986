// The text of a proof in VIPR's format, version 1.0 (Cheung, Gleixner and Steffy).
//
// The model comes first in the file, but its rows for cycles are those that the proof turns out to use. So
// the proof is made twice. The first pass notes only what uses what. The second streams the derivations that
// the last one needs, each with its last use, so that a checker can forget it.
#pragma once

#include <deque>
#include <optional>
#include <unordered_map>

#include "core/certificate/check/certificate.hpp"
#include "core/certificate/vipr/fact.hpp"
#include "core/io/bytes/output_file.hpp"

namespace stabletree::vipr {

/// What the proof shows, in the units of `ExactWeights`.
struct Claim {
  std::optional<BigInt> least_weight;  ///< Unset if there is no tree.
  std::optional<std::vector<Index>> tree;
};

/// The two sides of left·x ≤ limit, as assumptions.
struct Split {
  Fact within;
  Fact beyond;
};

class Writer {
 public:
  Writer(const Instance& instance, const check::Premises& premises, const ExactWeights& weights);

  // The model, in which each edge is an integer.

  static Name lower_bound(Index edge) { return 2 * edge; }
  static Name upper_bound(Index edge) { return 2 * edge + 1; }
  /// A tree has n − 1 edges. It is an equation, so its multiplier may be negative.
  Name size_row() const { return static_cast<Name>(2 * instance_.edges.size()); }
  /// No tree holds all these edges, which are one or two. They are in conflict, or forbidden.
  Fact conflict(Index a, Index b) const;
  /// A tree holds all the required edges.
  Fact requirement() const;
  /// No tree holds more of these edges than their largest forest has.
  Name rank_row(std::vector<Index> edges, Index rank);

  // The rules of derivation. Terms must be merged.

  Fact combine(Terms left, const BigInt& limit, const Terms& uses);
  /// Divides by a divisor of all its coefficients, and rounds the limit down.
  Fact round(const Fact& fact, const BigInt& divisor);
  Split split(const Terms& left, const BigInt& limit);
  /// Each fact holds on one side of the split, and at most one of them is not absurd, or both are the same.
  Fact join(const Split& split, const Fact& if_within, const Fact& if_beyond);

  /// Ends the first pass, whose last fact proves the claim, and writes all that precedes the derivations.
  void start_file(OutputFile& file, const Claim& claim, const Fact& last);
  /// Ends the second.
  void end_file(const Claim& claim, const Fact& last);

 private:
  static constexpr Name derived = Name{1} << 31U;
  static constexpr std::uint32_t unused = UINT32_MAX;

  struct Derivation {
    std::size_t first_use;  // in `uses_`
    bool reversed;          // the file has it as −left·x ≥ −limit
    std::uint32_t number = unused;
    std::uint32_t last_user = unused;
  };

  /// Says whether the next derivation is to be written.
  bool enter(const Terms& uses, bool reversed = false);
  Name last_name() const { return derived + static_cast<Name>(next_ - 1); }
  Fact assume(Terms left, const BigInt& limit, bool reversed);
  void number_what_is_used(Name last);
  std::uint32_t number(Name name) const;
  bool is_reversed(Name name) const;
  std::string fraction(const BigInt& units) const;
  void write_model();
  void write_derivation(const Fact& fact, std::string_view reason);

  const Instance& instance_;
  const check::Premises& premises_;
  const ExactWeights& weights_;
  std::vector<std::pair<Index, Index>> conflicts_;  // ascending
  Name first_rank_row_;
  std::deque<std::string>
      rank_rows_;  // packed into about a byte for each edge, since they are half of the file
  std::unordered_map<std::string_view, Name> rank_names_;
  std::vector<std::uint32_t> rank_numbers_;
  std::vector<Derivation> derivations_;
  std::vector<Name> uses_;  // of rank rows and derivations
  std::size_t next_ = 0;
  std::uint32_t row_count_ = 0;
  std::uint32_t constraint_count_ = 0;
  OutputFile* file_ = nullptr;
};

}  // namespace stabletree::vipr
