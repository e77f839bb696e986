#include "core/sdp/sum_of_squares.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <functional>
#include <numeric>

#include "core/sdp/dense/matrix.hpp"
#include "core/weights/scale.hpp"

namespace stabletree::sdp {
namespace {

__extension__ using Wide = __int128;

// By Cauchy-Schwarz, no partial sum in a product of two such rows leaves the integers that a double holds.
constexpr Wide largest_square_norm = Wide{1} << 53;
// These keep each p_ef within 64 bits, and every other sum far within 128.
constexpr Wide largest_weight_per_edge = Wide{1} << 61;
constexpr std::int64_t largest_constant_entry = std::int64_t{1} << 44;
constexpr int largest_exponent = 100;

/// ⌈2^exponent · value⌉, unless it is larger in size than `limit`.
std::optional<Cost> scale_up(Wide value, int exponent, Cost limit) {
  if (exponent < 0) value = -(-value >> -exponent);
  const Wide most = Wide{limit} >> std::max(exponent, 0);
  if (value > most || value < -most) return std::nullopt;
  return static_cast<Cost>(value * (Wide{1} << std::max(exponent, 0)));
}

/// Expands Q one edge at a time. A position is an edge's place in the proof's order.
class Expansion {
 public:
  Expansion(const Problem& problem, const SumOfSquares& proof)
      : problem_(problem),
        proof_(proof),
        order_(proof.lifted),
        position_(problem.edge_count(), problem.edge_count()),
        owned_(problem.edge_count()),
        in_clique_(problem.edge_count()),
        at_vertex_(problem.graph.vertex_count) {
    for (std::size_t i = 0; i < order_.size(); ++i) position_[order_[i]] = i;
    for (const EdgeId edge : problem.edges()) {
      if (position_[edge] < problem.edge_count()) continue;
      position_[edge] = order_.size();
      order_.push_back(edge);
    }
    incidence_.build(problem.graph, proof.lifted);
  }

  /// False if a product could be negative, or a number is too large.
  bool load(const Loop& loop) { return products_hold(loop) && load_products() && load_factor(loop); }

  Wide constant() const {
    Wide sum = 0;
    for (const std::int64_t entry : proof_.constant_row) sum += Wide{entry} * entry;
    return sum;
  }

  /// Writes l_e + r_e for a band of positions.
  void expand(std::size_t first, std::size_t count, std::span<Wide> coefficients) const {
    const std::size_t lifted = proof_.lifted.size();
    const Matrix<double> gram = gram_band(first, std::min(first + count, lifted));
    std::vector<std::int64_t> pairs;
    for (std::size_t i = first; i < first + count; ++i) {
      pairs.assign(std::min(i, lifted), 0);
      Wide linear = 0;
      if (i < lifted) {
        const double* products = gram[i - first];
        for (std::size_t j = 0; j < i; ++j) pairs[j] = 2 * static_cast<std::int64_t>(products[j]);
        const std::int32_t* row = factor_row(i);
        for (std::size_t j = 0; j <= i; ++j) linear += Wide{row[j]} * (row[j] + 2 * proof_.constant_row[j]);
      }
      linear += add_as_first_factor(order_[i], pairs);
      add_as_second_factor(order_[i], pairs);
      coefficients[order_[i]] = linear + largest_pairs(order_[i], pairs);
    }
  }

 private:
  using Products = std::vector<const WeightedProduct*>;

  const std::int32_t* factor_row(std::size_t i) const { return proof_.factor.data() + i * (i + 1) / 2; }

  bool holds(const Product& product) const {
    const auto clique = product.clique();
    const auto cover = product.cover();
    for (std::size_t i = 0; i < clique.size(); ++i) {
      for (const EdgeId other : clique.first(i)) {
        if (!problem_.conflicts.adjacent(clique[i], other)) return false;
      }
    }
    for (std::size_t i = 0; i < cover.size(); ++i) {
      if (std::ranges::count(cover.first(i), cover[i]) > 0) return false;
    }
    return position_[product.edge] < proof_.lifted.size() && (cover.empty() || clique.empty()) &&
           cover.size() <= std::max(problem_.tree_size(), 1U);
  }

  // Products may come from a warm start, which is not trusted.
  bool products_hold(const Loop& loop) const {
    constexpr std::size_t products_per_task = 1024;
    std::atomic<bool> hold = true;
    for_blocks(loop, proof_.products.size(), products_per_task, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i) {
        if (!holds(proof_.products[i].product)) hold = false;
      }
    });
    return hold;
  }

  bool load_products() {
    std::vector<Wide> totals(problem_.edge_count(), 0);
    for (const WeightedProduct& entry : proof_.products) {
      const Product& product = entry.product;
      totals[product.edge] += entry.weight;
      if (entry.weight < 0 || totals[product.edge] > largest_weight_per_edge) return false;
      owned_[product.edge].push_back(&entry);
      for (const VertexId vertex : product.cover()) at_vertex_[vertex].push_back(&entry);
      for (const EdgeId member : product.clique()) in_clique_[member].push_back(&entry);
    }
    return true;
  }

  bool load_factor(const Loop& loop) {
    const std::size_t size = proof_.lifted.size();
    factor_.reset(size, size);
    std::vector<Wide> norms(size, 0);
    for_bands(loop, size, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) {
        const std::int32_t* row = factor_row(i);
        std::copy_n(row, i + 1, factor_[i]);
        for (std::size_t j = 0; j <= i; ++j) norms[i] += Wide{row[j]} * row[j];
      }
    });
    return std::ranges::all_of(norms, [](Wide norm) { return norm <= largest_square_norm; }) &&
           std::ranges::all_of(proof_.constant_row, [](std::int64_t entry) {
             return entry <= largest_constant_entry && entry >= -largest_constant_entry;
           });
  }

  /// b_i·b_j for i in [first, last) and j up to i.
  Matrix<double> gram_band(std::size_t first, std::size_t last) const {
    if (first >= last) return {};
    Matrix<double> gram(last - first, last);
    for (std::size_t j = 0; j < last; j += band_height) {
      const std::size_t depth = std::min(j + band_height, last);
      multiply(factor_.view().block(first, 0, last - first, depth),
               factor_.view().block(j, 0, depth - j, depth).transposed(), gram[0] + j, gram.stride());
    }
    return gram;
  }

  // These two add to `pairs` the terms in y_edge y_f for earlier f. The first returns that in y_edge.
  Wide add_as_first_factor(EdgeId edge, std::span<std::int64_t> pairs) const {
    Wide linear = 0;
    for (const WeightedProduct* entry : owned_[edge]) {
      const Product& product = entry->product;
      const std::int64_t term = product.sign() * entry->weight;
      linear -= Wide{term} * product.level();
      product.for_each_member(problem_.graph, incidence_, [&](EdgeId member) {
        if (member == edge) linear += term;
        if (position_[member] < pairs.size()) pairs[position_[member]] += term;
      });
    }
    return linear;
  }

  void add_as_second_factor(EdgeId edge, std::span<std::int64_t> pairs) const {
    const auto add = [&](const WeightedProduct* entry) {
      const std::size_t other = position_[entry->product.edge];
      if (other < pairs.size()) pairs[other] += entry->product.sign() * entry->weight;
    };
    std::ranges::for_each(in_clique_[edge], add);
    const Ends ends = problem_.graph.ends[edge];
    for (const VertexId end : {ends.u, ends.v}) {
      for (const WeightedProduct* entry : at_vertex_[end]) {
        if (entry->product.counts_at(end, ends)) add(entry);
      }
    }
  }

  /// r_e. Reorders `pairs`.
  Wide largest_pairs(EdgeId edge, std::vector<std::int64_t>& pairs) const {
    for (const EdgeId other : problem_.conflicts.neighbours(edge)) {
      if (position_[other] < pairs.size()) pairs[position_[other]] = 0;
    }
    std::size_t positive = 0;
    for (const std::int64_t pair : pairs) {
      pairs[positive] = pair;
      positive += pair > 0 ? 1 : 0;
    }
    pairs.resize(positive);
    const std::size_t companions = std::max(problem_.tree_size(), 1U) - 1;
    const auto end = pairs.begin() + static_cast<std::ptrdiff_t>(std::min(companions, positive));
    std::nth_element(pairs.begin(), end, pairs.end(), std::greater{});
    return std::accumulate(pairs.begin(), end, Wide{0});
  }

  const Problem& problem_;
  const SumOfSquares& proof_;
  std::vector<EdgeId> order_;
  std::vector<std::size_t> position_;
  Incidence incidence_;  // of the lifted edges
  std::vector<Products> owned_;
  std::vector<Products> in_clique_;
  std::vector<Products> at_vertex_;
  Matrix<double> factor_;
};

}  // namespace

std::optional<Split> evaluate(const Problem& problem, const SumOfSquares& proof, const Loop& loop,
                              const Abandon& abandon) {
  if (proof.exponent > largest_exponent || proof.exponent < -largest_exponent) return std::nullopt;
  Expansion expansion(problem, proof);
  if (!expansion.load(loop)) return std::nullopt;
  std::vector<Wide> coefficients(problem.edge_count());
  std::atomic<bool> abandoned = false;
  for_bands(
      loop, problem.edge_count(),
      [&](std::size_t first, std::size_t count) {
        if (abandon()) {
          abandoned = true;
        } else {
          expansion.expand(first, count, coefficients);
        }
      },
      band_height / 2);
  if (abandoned) return std::nullopt;

  Split split;
  for (const Wide coefficient : coefficients) {
    const auto multiplier = scale_up(coefficient, proof.exponent, multiplier_limit(problem.edge_count()));
    if (!multiplier) return std::nullopt;
    split.multipliers.push_back(*multiplier);
  }
  const auto constant = scale_up(expansion.constant(), proof.exponent, multiplier_limit(0));
  if (!constant) return std::nullopt;
  split.stable_set_bound = -*constant;
  split.trees_only =
      std::ranges::any_of(proof.products, [](const auto& entry) { return entry.product.is_cover(); });
  return stretched(std::move(split), proof.stretch);
}

std::optional<Split> stretched(Split split, std::uint32_t stretch) {
  constexpr int exponent = -std::countr_zero(plain_stretch);
  const Cost limit = multiplier_limit(split.multipliers.size());
  for (Cost& multiplier : split.multipliers) {
    const auto scaled = scale_up(Wide{multiplier} * stretch, exponent, limit);
    if (!scaled) return std::nullopt;
    multiplier = *scaled;
  }
  const auto constant = scale_up(-Wide{split.stable_set_bound} * stretch, exponent, multiplier_limit(0));
  if (!constant) return std::nullopt;
  split.stable_set_bound = -*constant;
  return split;
}

}  // namespace stabletree::sdp
