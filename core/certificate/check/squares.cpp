#include "core/certificate/check/squares.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace stabletree::check {
namespace {

// With these limits and a square norm that is a `Number`, no sum below can overflow.
constexpr Number largest_row_entry = INT32_MAX;
constexpr Number largest_constant_entry = Number{1} << 44;
constexpr Number largest_exponent = 100;
constexpr Number plain_stretch = 1 << 16;

Number read_within(Input& input, Number limit) {
  const Number value = input.integer();
  require(-limit <= value && value <= limit, "a number is too large");
  return value;
}

std::vector<std::int32_t> read_row(Input& input, Index length) {
  std::vector<std::int32_t> row;
  Number norm = 0;
  while (row.size() < length) {
    row.push_back(static_cast<std::int32_t>(read_within(input, largest_row_entry)));
    norm = narrow(norm + Wide{row.back()} * row.back());
  }
  return row;
}

void drop_repeats(std::vector<Index>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

// By Cauchy and Schwarz, no partial sum is larger than the larger square norm.
Number dot(std::span<const std::int32_t> shorter, std::span<const std::int32_t> longer) {
  Number sum = 0;
  for (std::size_t i = 0; i < shorter.size(); ++i) sum += Number{shorter[i]} * longer[i];
  return sum;
}

}  // namespace

void SquareEvidence::read(Input& input, const EdgeNames& names) {
  *this = {};
  for (Index count = input.below(names.count + 1); count > 0; --count) edges_.push_back(names.read(input));
  const Index lifted = input.below(edges_.size() + 1);
  for (Index i = 0; i < lifted; ++i) rows_.push_back(read_row(input, i + 1));
  for (Index i = 0; i < lifted; ++i) constant_row_.push_back(read_within(input, largest_constant_entry));
  for (Index count = input.count(); count > 0; --count) products_.push_back(read_product(input));
  exponent_ = read_within(input, largest_exponent);
  stretch_ = input.natural();
}

SquareEvidence::Product SquareEvidence::read_product(Input& input) const {
  enum Factor : std::uint8_t { clique, first_end, second_end, cover, kinds };
  Product product{input.below(rows_.size()), input.natural()};
  const Index factor = input.below(kinds);
  for (Index size = factor == clique || factor == cover ? input.count() : 1; size > 0; --size) {
    const Index position = input.below(edges_.size());
    if (factor == clique) {
      product.clique.push_back(position);
    } else {
      product.ends.push_back(2 * std::uint64_t{position} +
                             (factor == cover ? input.below(2) : factor - first_end));
    }
  }
  require(factor == clique || !product.ends.empty(), "a product covers no vertex");
  return product;
}

Prices SquareEvidence::relax(const Prices& objective, const State& state, const Conflicts& conflicts,
                             const Instance& instance) const {
  require(objective.bases == Bases::trees, "a sum of squares stands below a decomposition");
  Components components(instance.vertices);
  const Index picks = contract_unlisted(state, instance, components);
  const Terms terms = expand_products(state, conflicts, instance, components);
  std::vector<Number> costs = objective.costs;
  for (Index i = 0; i < edges_.size(); ++i) {
    const Number multiplier = scale_up(charge(i, terms[i], std::max<Index>(picks, 1) - 1, conflicts));
    costs[edges_[i]] = narrow(Wide{costs[edges_[i]]} - multiplier);
  }
  Wide constant = 0;
  for (const Number entry : constant_row_) constant += Wide{entry} * entry;
  return {Bases::trees, std::move(costs), -scale_up(constant), state};
}

// Returns how many listed edges a tree holds at most. Unlisted edges are contracted even if they are free,
// and the listed edges of a tree connect what is left.
Index SquareEvidence::contract_unlisted(const State& state, const Instance& instance,
                                        Components& components) const {
  std::vector<bool> listed(state.size());
  for (const Index edge : edges_) {
    require(!listed[edge], "a sum of squares lists an edge twice");
    listed[edge] = true;
  }
  Components forest(instance.vertices);
  Index left = instance.vertices;
  for (Index edge = 0; edge < state.size(); ++edge) {
    if (listed[edge] || state[edge] == Side::out) continue;
    if (state[edge] == Side::in) forest.unite(instance.edges[edge].u, instance.edges[edge].v);
    left -= components.unite(instance.edges[edge].u, instance.edges[edge].v) ? 1 : 0;
  }
  Index picks = 0;
  for (const Index edge : edges_)
    picks += state[edge] != Side::out && forest.unite(instance.edges[edge].u, instance.edges[edge].v) ? 1 : 0;
  require(picks < left, "a sum of squares leaves out a free edge");
  return picks;
}

// The listed edges of a tree connect the components. Root them outside S, and each component of S has an edge
// of its own, that to its parent. If S is all of them, the root has none. If there is only one, no listed
// edge is chosen, and any product is 0.
SquareEvidence::Terms SquareEvidence::expand_products(const State& state, const Conflicts& conflicts,
                                                      const Instance& instance,
                                                      Components& components) const {
  std::vector<std::vector<Index>> leaving(instance.vertices);
  for (Index i = 0; i < edges_.size(); ++i) {
    const Index u = components.find(instance.edges[edges_[i]].u);
    const Index v = components.find(instance.edges[edges_[i]].v);
    if (u == v || state[edges_[i]] == Side::out) continue;
    leaving[u].push_back(i);
    leaving[v].push_back(i);
  }
  std::size_t component_count = 0;
  for (Index vertex = 0; vertex < instance.vertices; ++vertex)
    component_count += components.find(vertex) == vertex ? 1 : 0;

  Terms terms(edges_.size());
  const auto expand = [&](Index i, std::span<const Index> members, Number value, std::size_t level) {
    terms[i].push_back({i, narrow(-Wide{value} * level)});
    for (const Index j : members) terms[std::max(i, j)].push_back({std::min(i, j), value});
  };
  for (const Product& product : products_) {
    if (product.ends.empty()) {
      std::vector<Index> clique = product.clique;
      for (Index& member : clique) member = edges_[member];
      require(conflicts.is_clique(clique), "a product's clique does not follow from the conflicts");
      expand(product.edge, product.clique, -product.weight, 1);
      continue;
    }
    std::vector<Index> covered;
    for (const std::uint64_t end : product.ends) {
      const Edge& edge = instance.edges[edges_[end / 2]];
      covered.push_back(components.find(end % 2 == 0 ? edge.u : edge.v));
    }
    drop_repeats(covered);
    std::vector<Index> touching;
    for (const Index component : covered)
      touching.insert(touching.end(), leaving[component].begin(), leaving[component].end());
    drop_repeats(touching);
    expand(product.edge, touching, product.weight,
           std::min(covered.size(), std::max<std::size_t>(component_count, 2) - 1));
  }
  return terms;
}

// The coefficient of y_i, plus the most that its pairs with earlier edges can add.
Wide SquareEvidence::charge(Index i, std::span<const Term> terms, Index companions,
                            const Conflicts& conflicts) const {
  Wide linear = 0;
  std::vector<Wide> pairs(std::min<std::size_t>(i, rows_.size()));
  if (i < rows_.size()) {
    for (Index j = 0; j < i; ++j) pairs[j] = 2 * Wide{dot(rows_[j], rows_[i])};
    for (Index j = 0; j <= i; ++j) linear += Wide{rows_[i][j]} * (rows_[i][j] + 2 * constant_row_[j]);
  }
  for (const auto [j, value] : terms) (j == i ? linear : pairs[j]) += value;
  for (Index j = 0; j < pairs.size(); ++j) {
    if (pairs[j] < 0 || conflicts.adjacent(edges_[i], edges_[j])) pairs[j] = 0;
  }
  const auto end = pairs.begin() + std::min<std::ptrdiff_t>(companions, std::ssize(pairs));
  std::nth_element(pairs.begin(), end, pairs.end(), std::greater{});
  return std::accumulate(pairs.begin(), end, linear);
}

Number SquareEvidence::scale_up(Wide value) const {
  if (exponent_ < 0) value = divide_up(value, Wide{1} << -exponent_);
  for (Number doubling = 0; doubling < exponent_; ++doubling) value = 2 * Wide{narrow(value)};
  return narrow(divide_up(Wide{narrow(value)} * stretch_, plain_stretch));
}

}  // namespace stabletree::check
