#include "core/sdp/product_separator.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace stabletree::sdp {
namespace {

// The row of an edge with less x than this is mostly noise.
constexpr float least_mass = 0.01F;
// Relative to √x_e, as the entries of a row of a semidefinite matrix are.
constexpr float least_violation = 0.01F;
// Relative to x_e. Nearly all violated cliques have two or three members that matter.
constexpr float lightest_seed = 0.35F;
constexpr float lightest_member = 0.03F;
// Also relative to x_e. A cover grows from an edge with this much, while it is this close to being violated,
// by vertices that each add less than this to its slack.
constexpr float lightest_tie = 0.2F;
constexpr float largest_slack = 0.12F;
constexpr float largest_setback = 0.1F;

}  // namespace

std::span<const ProductSeparator::Violated> ProductSeparator::run(Slot slot, const float* row) {
  found_.clear();
  mass_ = row[0] / lifting_.border();
  if (!(mass_ >= least_mass)) return found_;
  tolerance_ = least_violation * std::sqrt(mass_);
  joint_.resize(lifting_.order());
  for (std::size_t other = 0; other < joint_.size(); ++other) joint_[other] = std::max(0.0F, row[other]);
  joint_[0] = 0;
  joint_[slot] = mass_;
  scan_vertices(lifting_.edge(slot));
  joint_[slot] = 0;
  scan_cliques(lifting_.edge(slot));
  std::ranges::stable_sort(found_, std::greater{}, &Violated::violation);
  return found_;
}

void ProductSeparator::scan_vertices(EdgeId edge) {
  degrees_.assign(graph_.vertex_count, 0);
  for (std::size_t slot = 1; slot < joint_.size(); ++slot) {
    const auto [u, v] = graph_.ends[lifting_.edge(slot)];
    degrees_[u] += joint_[slot];
    degrees_[v] += joint_[slot];
  }
  for (const VertexId vertex : graph_.vertices()) {
    const float violation = mass_ - degrees_[vertex];
    if (violation > tolerance_)
      found_.push_back({violation, {.edge = edge, .cover_size = 1, .vertices = {vertex}}});
  }
  ties_.resize(graph_.vertex_count);
  for (std::size_t slot = 1; slot < joint_.size(); ++slot) {
    if (joint_[slot] < lightest_tie * mass_) continue;
    const auto [u, v] = graph_.ends[lifting_.edge(slot)];
    const float slack = degrees_[u] + degrees_[v] - 2 * mass_ - joint_[slot];
    if (slack < largest_slack * mass_) grow_cover({.edge = edge, .cover_size = 2, .vertices = {u, v}}, slack);
  }
}

// Adds the neighbour that lowers the slack most, while there is one.
void ProductSeparator::grow_cover(Product product, float slack) {
  const auto for_each_tie = [&](std::size_t first, const auto& visit) {
    for (const VertexId vertex : product.cover().subspan(first)) {
      for (const EdgeId edge : incidence_.at(vertex))
        visit(graph_.ends[edge].other(vertex), joint_[lifting_.slot(edge)]);
    }
  };
  const std::size_t most = std::min<std::size_t>(Product::largest_cover, graph_.tree_size());
  Violated worst{-slack, product};
  for (std::size_t counted = 0; product.cover_size < most;) {
    for_each_tie(std::exchange(counted, product.cover_size),
                 [&](VertexId other, float joint) { ties_[other] += joint; });
    VertexId best = no_vertex;
    float change = largest_setback * mass_;
    for_each_tie(0, [&](VertexId other, float) {
      const float own = degrees_[other] - mass_ - ties_[other];
      if (own >= change || product.covers(other)) return;
      best = other;
      change = own;
    });
    if (best == no_vertex) break;
    product.vertices[product.cover_size++] = best;
    slack += change;
    if (-slack > worst.violation) worst = {-slack, product};
    if (slack > largest_slack * mass_) break;
  }
  if (most > 2) for_each_tie(0, [&](VertexId other, float) { ties_[other] = 0; });
  if (worst.violation <= tolerance_ || product.cover_size > most) return;
  std::ranges::sort(worst.product.vertices, std::greater{});  // the unused zeros stay last
  found_.push_back(worst);
}

void ProductSeparator::scan_cliques(EdgeId edge) {
  heavy_.assign(lifting_.conflicts(0).size(), 0);
  seeds_.clear();
  for (std::size_t slot = 1; slot < joint_.size(); ++slot) {
    heavy_[slot / word_bits] |= static_cast<Word>(joint_[slot] > lightest_member * mass_)
                                << (slot % word_bits);
    if (joint_[slot] > lightest_seed * mass_) seeds_.push_back(static_cast<Slot>(slot));
  }
  for (const Slot seed : seeds_) {
    Product product{.edge = edge};
    float sum = 0;
    candidates_ = heavy_;
    for (Slot next = seed; next != 0; next = narrow(next)) {
      product.members[product.clique_size++] = lifting_.edge(next);
      sum += joint_[next];
      // Later members are lighter, and more than two of them are rare.
      if (product.clique_size == Product::largest_clique || sum + 2 * joint_[next] < mass_) break;
    }
    if (sum - mass_ <= tolerance_) continue;
    std::ranges::sort(product.members, std::greater{});  // the unused zeros stay last
    found_.push_back({sum - mass_, product});
  }
}

/// Keeps the candidates that conflict with `member`, and returns the heaviest, or 0.
Slot ProductSeparator::narrow(Slot member) {
  const std::span<const Word> conflicts = lifting_.conflicts(member);
  std::size_t best = 0;
  float weight = 0;
  for (std::size_t word = 0; word < candidates_.size(); ++word) {
    candidates_[word] &= conflicts[word];
    for (Word bits = candidates_[word]; bits != 0; bits &= bits - 1) {
      const std::size_t slot = word * word_bits + static_cast<std::size_t>(std::countr_zero(bits));
      best = joint_[slot] > weight ? slot : best;
      weight = std::max(weight, joint_[slot]);
    }
  }
  return static_cast<Slot>(best);
}

}  // namespace stabletree::sdp
