// The proof of a semidefinite bound, in integers.
//
// Let y be the 0/1 vector of a stable tree, k its size, b_e the row of `factor` for a lifted edge e and b_0
// `constant_row`. A square is not negative and neither is any product (product.hpp), so
//
//     Q(y) = |b_0 + Σ y_e b_e|² + Σ weight · product(y) ≥ 0.
//
// Expand it with y_e² = y_e into  c + Σ l_e y_e + Σ p_ef y_e y_f,  over unordered pairs. Order the edges as
// in `lifted`, then all others; p_ef is zero unless the earlier edge is lifted. Charge each pair to its later
// edge: let r_e be the sum of the k-1 largest positive p_ef over the earlier f that do not conflict with e.
// Conflicting pairs never occur and e has only k-1 companions, so  c + Σ (l_e + r_e) y_e ≥ Q(y) ≥ 0.  Hence
//
//     λ_e = up(l_e + r_e)  and  stable_set_bound = -up(c),  with  up(v) = ⌈⌈2^exponent v⌉ stretch / 2^16⌉,
//
// satisfy λ·y ≥ stable_set_bound, and every stable tree costs at least MST(w-λ) + stable_set_bound. This
// holds for any integers whatever: floating point only chooses them. Only products with a cover use G, so
// without them the inequality holds for every stable set of k edges.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/sdp/dense/bands.hpp"
#include "core/sdp/product.hpp"

namespace stabletree::sdp {

struct WeightedProduct {
  Product product;
  std::int64_t weight = 0;  ///< Not negative.
};

/// The stretch that changes nothing.
inline constexpr std::uint32_t plain_stretch = 1U << 16U;

/// The empty proof gives λ = 0 and the bound MST(w).
struct SumOfSquares {
  std::vector<EdgeId> lifted;              ///< Distinct.
  std::vector<std::int32_t> factor;        ///< A lower triangle by rows: i + 1 entries for `lifted[i]`.
  std::vector<std::int64_t> constant_row;  ///< As long as `lifted`.
  std::vector<WeightedProduct> products;
  int exponent = 0;
  std::uint32_t stretch = plain_stretch;
};

/// λ·y ≥ stable_set_bound for every stable tree y, and for every stable set of k edges unless `trees_only`.
struct Split {
  std::vector<Cost> multipliers;
  Cost stable_set_bound = 0;
  bool trees_only = false;
};

/// What a well-formed proof proves. Unset if abandoned, if a product is not as product.hpp says, or if a
/// number is too large to be sure of: each λ_e is within `multiplier_limit` of the edge count.
std::optional<Split> evaluate(const Problem& problem, const SumOfSquares& proof, const Loop& loop,
                              const Abandon& abandon);

/// What a proof proves under another stretch, from its split under the plain one. Unset if too large.
std::optional<Split> stretched(Split split, std::uint32_t stretch);

}  // namespace stabletree::sdp
