#include "core/sdp/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/sdp/dense/deflation.hpp"
#include "core/sdp/dense/factorisation.hpp"
#include "core/tree/kruskal.hpp"

namespace stabletree::sdp {
namespace {

// Lanczos errs on the wrong side, and a second factorisation costs more than a little extra shift.
constexpr double shift_margin = 1.1;
// Single precision leaves about this much doubt, relative to the diagonal.
constexpr double least_shift = 1e-6;
constexpr double shift_growth = 0.35;
constexpr int most_attempts = 12;
// A shift costs the bound in proportion to the edge's x, so it is divided by the root of x plus this.
constexpr float least_shifted_x = 0.03F;
constexpr float constant_x = 0.3F;  // what the constant's row counts as

constexpr std::uint32_t longest_stretch = 1U << 31U;
constexpr int stretch_halvings = 10;

// Squared row norms stay below 2^52, so that `evaluate` accepts them after rounding.
constexpr int norm_bits = 52;

/// The slack, with each row and column times a weight, so that the same shift suits all.
class WeightedSlack {
 public:
  WeightedSlack(const Loop& loop, const Dual& dual) : weights_(dual.x.size()) {
    const std::size_t order = weights_.size();
    for (std::size_t i = 0; i < order; ++i)
      weights_[i] =
          std::sqrt(std::sqrt(i == 0 ? constant_x : std::clamp(dual.x[i], 0.0F, 1.0F) + least_shifted_x));
    matrix_.reshape(order, order);
    Matrix<float> basis(order, dual.basis.columns());
    for_bands(loop, order, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        for (std::size_t j = 0; j < order; ++j) matrix_[i][j] = weights_[i] * weights_[j] * dual.slack[i][j];
        for (std::size_t j = 0; j < basis.columns(); ++j) basis[i][j] = dual.basis[i][j] / weights_[i];
      }
    });
    least_ = deflate(loop, matrix_, basis);
  }

  /// An estimate from above.
  double least_eigenvalue() const { return least_; }

  /// Writes the shifted slack without the weights, and returns the largest entry of its diagonal. The
  /// constant's row goes last, where the factorisation finds the least corner that will do.
  double load(const Loop& loop, double shift, Matrix<double>& factor) const {
    const std::size_t size = matrix_.rows() - 1;
    std::vector<double> inverses(weights_.size());
    std::ranges::transform(weights_, inverses.begin(), [](float weight) { return 1.0 / weight; });
    factor.reshape(size + 1, size);
    for_bands(loop, size + 1, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        const std::size_t slot = i < size ? i + 1 : 0;
        for (std::size_t j = 0; j < size; ++j)
          factor[i][j] = matrix_[slot][j + 1] * inverses[slot] * inverses[j + 1];
        if (i < size) factor[i][i] += shift * inverses[slot] * inverses[slot];
      }
    });
    double largest = 0;
    for (std::size_t i = 0; i < size; ++i) largest = std::max(largest, factor[i][i]);
    return largest;
  }

 private:
  std::vector<float> weights_;
  Matrix<float> matrix_;
  float least_ = 0;
};

/// The nearest integer, or 0 for anything wild: any integers make a valid proof.
template <class Integer>
Integer nearest(double value) {
  constexpr auto limit = static_cast<double>(Integer{1} << (8 * sizeof(Integer) - 2));
  return std::abs(value) < limit ? static_cast<Integer>(value + std::copysign(0.5, value)) : 0;
}

}  // namespace

std::optional<SumOfSquares> round_dual(const Loop& loop, const Dual& dual, const Abandon& abandon) {
  const std::size_t size = dual.lifted.size();
  double largest = 0;
  for (std::size_t i = 1; i <= size; ++i) largest = std::max<double>(largest, dual.slack[i][i]);
  const WeightedSlack slack(loop, dual);
  double shift = shift_margin * std::max(0.0, -slack.least_eigenvalue()) + least_shift * (largest + 1);
  Matrix<double> factor;
  double norm = 0;
  for (int attempt = 1;; shift *= 1 + shift_growth * attempt++) {
    norm = slack.load(loop, shift, factor);
    if (cholesky(loop, factor, abandon)) break;
    if (attempt == most_attempts || abandon()) return std::nullopt;
  }

  for (const auto& [product, weight] : dual.products) norm = std::max<double>(norm, weight);
  if (!std::isnormal(norm * dual.scale)) return std::nullopt;
  SumOfSquares proof;
  proof.exponent = std::ilogb(norm * dual.scale) + 1 - norm_bits;
  const double scale = std::ldexp(dual.scale, -proof.exponent);
  const double root = std::sqrt(scale);
  proof.lifted = dual.lifted;
  proof.factor.resize(size * (size + 1) / 2);
  for_bands(loop, size, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      std::int32_t* row = proof.factor.data() + i * (i + 1) / 2;
      for (std::size_t j = 0; j <= i; ++j) row[j] = nearest<std::int32_t>(root * factor[i][j]);
    }
  });
  for (std::size_t j = 0; j < size; ++j) {
    proof.constant_row.push_back(nearest<std::int64_t>(root * dual.border * factor[size][j]));
  }
  for (const auto& [product, weight] : dual.products) {
    const auto rounded = nearest<std::int64_t>(scale * weight);
    if (rounded > 0) proof.products.push_back({product, rounded});
  }
  return proof;
}

std::optional<Stretch> best_stretch(const Problem& problem, const Split& plain, Cost to_beat) {
  Kruskal kruskal;
  std::vector<Cost> costs(problem.edge_count());
  std::optional<Stretch> best;
  // The bound is concave in the stretch, and its slope has the sign of stable_set_bound - λ·tree.
  const auto rises_at = [&](std::uint32_t factor) {
    std::optional<Split> trial = stretched(plain, factor);
    if (!trial) return false;
    for (const EdgeId edge : problem.edges()) costs[edge] = problem.weights[edge] - trial->multipliers[edge];
    const Cost bound = kruskal.solve(problem.graph, costs) + trial->stable_set_bound;
    if (bound > (best ? best->bound : to_beat)) best = {factor, std::move(*trial), bound};
    return plain.stable_set_bound > total_cost(plain.multipliers, kruskal.tree());
  };
  std::uint32_t low = 0;
  std::uint32_t high = plain_stretch;
  for (; rises_at(high); high *= 2) {
    if (high == longest_stretch) return best;
    low = high;
  }
  for (int halving = 0; halving < stretch_halvings; ++halving) {
    const std::uint32_t middle = std::midpoint(low, high);
    (rises_at(middle) ? low : high) = middle;
  }
  return best;
}

}  // namespace stabletree::sdp
