#pragma once

#include <span>
#include <utility>
#include <vector>

#include "core/certificate/check/state.hpp"
#include "core/weights/exact/exact_weights.hpp"

namespace stabletree::vipr {

using check::Bases;
using check::Index;
using check::Number;
using check::Side;
using check::Wide;

/// Names a constraint, of the model or derived.
using Name = std::uint32_t;

/// Coefficients for edges, or multipliers for constraints.
using Terms = std::vector<std::pair<std::uint32_t, BigInt>>;

inline Terms terms_of(std::span<const Index> edges, const BigInt& coefficient = 1) {
  Terms terms;
  terms.reserve(edges.size());
  for (const Index edge : edges) terms.emplace_back(edge, coefficient);
  return terms;
}

inline Terms negated(Terms terms) {
  for (auto& [key, value] : terms) value = -value;
  return terms;
}

/// Sorts them, adds up those with one key, and drops zeros.
inline Terms merged(Terms terms) {
  if (!std::ranges::is_sorted(terms, {}, &Terms::value_type::first))
    std::ranges::sort(terms, {}, &Terms::value_type::first);
  Terms sums;
  for (auto& [key, value] : terms) {
    if (!sums.empty() && sums.back().first == key) {
      sums.back().second += value;
    } else {
      sums.emplace_back(key, std::move(value));
    }
    if (sums.back().second == 0) sums.pop_back();
  }
  return sums;
}

/// The constraint left·x ≤ limit.
struct Fact {
  Name name;
  Terms left;
  BigInt limit;

  bool absurd() const { return left.empty() && limit < 0; }
};

/// Multiples of facts, added up.
struct Sum {
  Sum& add(const Fact& fact, const BigInt& multiplier = 1) {
    for (const auto& [edge, coefficient] : fact.left) left.emplace_back(edge, multiplier * coefficient);
    limit += multiplier * fact.limit;
    uses.emplace_back(fact.name, multiplier);
    return *this;
  }

  Terms left;
  BigInt limit = 0;
  Terms uses;
};

/// A step of the certificate has not led to what the checker found.
inline void expect(bool condition) {
  if (!condition) throw Error("a step of the certificate has no translation into VIPR's format");
}

}  // namespace stabletree::vipr
