// Evidence from a sum of squares: the semidefinite bound, with no eigenvalue to trust.
//
// For a tree y of the state,  |b_0 + Σ y_e b_e|² + Σ weight · product(y) ≥ 0,  since no term is negative.
// Expand it with y_e² = y_e, and charge each pair of listed edges to the later one. A chosen edge has one
// companion fewer than there are listed edges in a tree, and none that conflicts with it; so it is charged at
// most its dearest such pairs. That leaves  c + Σ λ_e y_e ≥ 0,  which survives scaling and rounding up, and
// so the tree weighs at least (w − λ)·y − c.
#pragma once

#include <vector>

#include "core/certificate/check/components.hpp"
#include "core/certificate/check/conflicts.hpp"
#include "core/certificate/check/names.hpp"
#include "core/certificate/check/state.hpp"

namespace stabletree::check {

class SquareEvidence {
 public:
  void read(Input& input, const EdgeNames& names);

  /// Prices that exceed the objective for no tree of the state. Rejects a product that could be negative.
  Prices relax(const Prices& objective, const State& state, const Conflicts& conflicts,
               const Instance& instance) const;

 private:
  /// y_edge times 1 − Σ y over a clique, or Σ y − |S| over the edges that touch a set S of vertices. Edges
  /// are positions in `edges_`. A vertex is an end of an edge: twice its position, plus 1 for the second end.
  struct Product {
    Index edge;
    Number weight;
    std::vector<Index> clique{};
    std::vector<std::uint64_t> ends{};  ///< Empty for a clique.
  };

  /// A coefficient of y_i y_j, filed under i ≥ j.
  struct Term {
    Index j;
    Number value;
  };
  using Terms = std::vector<std::vector<Term>>;

  Product read_product(Input& input) const;
  Index contract_unlisted(const State& state, const Instance& instance, Components& components) const;
  Terms expand_products(const State& state, const Conflicts& conflicts, const Instance& instance,
                        Components& components) const;
  Wide charge(Index i, std::span<const Term> terms, Index companions, const Conflicts& conflicts) const;
  Number scale_up(Wide value) const;

  std::vector<Index> edges_;
  std::vector<std::vector<std::int32_t>> rows_;  // b_e, for the first edges
  std::vector<Number> constant_row_;
  std::vector<Product> products_;
  Number exponent_ = 0;
  Number stretch_ = 0;
};

}  // namespace stabletree::check
