#include "core/weights/scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/weights/tiers.hpp"

namespace stabletree {
namespace {

// Rounding a thousand multipliers to this grid costs a millionth of a weight.
constexpr Cost finest_unit = Cost{1} << 30;
// Leaves multipliers room to grow a thousand times larger than the weights.
constexpr Cost preferred_tree_cost = Cost{1} << 48;
// Below this, a finer grid is worth more than that room.
constexpr Cost coarse_unit = Cost{1} << 20;
constexpr std::int64_t largest_weight_sum = std::int64_t{1} << 52;
// The largest power of ten that a double holds exactly.
constexpr int most_decimals = 22;

// Up to so many steps, weights need no tiers.
constexpr std::int64_t ordinary_range = 1 << 16;
// A tiered grid leaves the preferred room only to spread its last tier over so many points.
constexpr Cost least_tier_points = Cost{1} << 24;

}  // namespace

struct Scale::Tiered : TieredWeights {
  Tiered(const Instance& instance, const Loop& loop) : weights(instance) {
    static_cast<TieredWeights&>(*this) = split_into_tiers(weights, instance.vertices - 1, loop);
    for (const BigInt& remainder : remainders) shortfall -= remainder < 0 ? remainder : 0;
    BigInt negative_sum = 0;
    for (std::size_t edge = 0; edge < weights.size(); ++edge)
      negative_sum += std::min<BigInt>(weights[edge], 0);
    if (!weights.fits(negative_sum))
      throw Error(
          "the negative weights add up to more than a double can hold; divide the weights by a power of ten");
    last_step = weights.value(tiers.back().step);
  }

  BigInt sum(std::span<const EdgeId> edges) const {
    BigInt total = 0;
    for (const EdgeId edge : edges) total += weights[edge];
    return total;
  }

  // A tree with more units has a greater digit sum in some tier, and equal ones above it.
  BigInt least_weight(std::int64_t count, std::int64_t tree_size,
                      std::size_t first = 0) const {  // NOLINT(misc-no-recursion)
    const Tier& tier = tiers[first];
    const BigInt whole = tier.base * tree_size + tier.step * (count / tier.radix);
    if (first + 1 == tiers.size()) return whole - shortfall;
    return whole + std::clamp<BigInt>(least_weight(count % tier.radix, tree_size, first + 1), 0, tier.step);
  }

  ExactWeights weights;
  BigInt shortfall = 0;  // of the weights below the last tier's base
  double last_step;
};

Scale::Scale(const Instance& instance, const Loop& loop, GridVersion version)
    : instance_(&instance), tree_size_(std::int64_t{instance.vertices} - 1) {
  std::int64_t range = find_step(loop);
  if (version == GridVersion::plain) range *= std::exchange(step_, 1);
  Cost wanted_unit = coarse_unit;
  if (version == GridVersion::tiered && (range > ordinary_range || !instance.exact_weights.empty())) {
    tiered_ = std::make_shared<const Tiered>(instance, loop);
    range = std::ranges::max(tiered_->units);
    wanted_unit = std::min(coarse_unit, least_tier_points / (tiered_->tiers.back().largest_digit + 1));
  }
  const Cost tree_cost = std::max<Cost>(range, 1) * (tree_size_ + 1);
  while (unit_ < finest_unit && 2 * unit_ * tree_cost <= preferred_tree_cost) unit_ *= 2;
  while (unit_ < wanted_unit && 2 * unit_ * tree_cost <= largest_weight_sum) unit_ *= 2;
  for (int digit = 0; digit < instance.decimals; ++digit) denominator_ *= 10;
}

// Returns the range of the weights in steps.
std::int64_t Scale::find_step(const Loop& loop) {
  const Instance& instance = *instance_;
  const std::int64_t first = instance.edges.empty() ? 0 : instance.edges.front().weight;
  std::vector<std::array<std::int64_t, 3>> parts(block_count(instance.edges.size(), light_block),
                                                 {first, first, 0});
  for_blocks(loop, instance.edges.size(), light_block, [&](std::size_t begin, std::size_t end) {
    auto [least, most, divisor] = parts[begin / light_block];
    for (const Edge& edge : std::span(instance.edges).subspan(begin, end - begin)) {
      if (divisor != 1) divisor = std::gcd(divisor, edge.weight - first);
      least = std::min(least, edge.weight);
      most = std::max(most, edge.weight);
    }
    parts[begin / light_block] = {least, most, divisor};
  });
  std::int64_t heaviest = base_ = first;
  for (const auto [least, most, divisor] : parts) {
    base_ = std::min(base_, least);
    heaviest = std::max(heaviest, most);
    step_ = std::gcd(step_, divisor);
  }
  step_ = std::max<std::int64_t>(step_, 1);
  return (heaviest - base_) / step_;
}

std::vector<Scale::TierText> Scale::tiers() const {
  if (!tiered_) return {{std::to_string(base_), std::to_string(step_), largest_weight_sum * 2}};
  std::vector<TierText> texts;
  for (const Tier& tier : tiered_->tiers)
    texts.push_back({tier.base.str(), tier.step.str(), tier.largest_digit});
  return texts;
}

Cost Scale::cost(std::size_t edge) const {
  return unit_ * (tiered_ ? tiered_->units[edge] : (instance_->edges[edge].weight - base_) / step_);
}

bool Scale::exact() const { return !tiered_ || tiered_->remainders.empty(); }

double Scale::total(Cost cost) const {
  // Every operation rounds monotonically and a tree's weight is exact, so a bound never passes a tree.
  const Cost units = cost / unit_;
  const double part = static_cast<double>(cost % unit_) / static_cast<double>(unit_);
  if (tiered_) {
    const auto at = [&](Cost count) {
      return tiered_->weights.value(tiered_->least_weight(count, tree_size_));
    };
    return part == 0 ? at(units) : std::min(at(units) + part * tiered_->last_step, at(units + 1));
  }
  const double whole =
      static_cast<double>(units) * static_cast<double>(step_) + static_cast<double>(base_ * tree_size_);
  return (whole + part * static_cast<double>(step_)) / denominator_;
}

Cost Scale::least_cost(double weight) const {
  Cost least = 0;
  for (Cost most = 4 * largest_weight_sum / unit_; least < most;) {
    const Cost middle = std::midpoint(least, most);
    if (total(middle * unit_) < weight) {
      least = middle + 1;
    } else {
      most = middle;
    }
  }
  return least * unit_;
}

Scale::Weight Scale::weight(std::span<const EdgeId> tree) const {
  if (tiered_) {
    const BigInt least = tiered_->sum(tree);
    BigInt most = least;
    for (const EdgeId edge : tree) most += tiered_->weights.slack(edge);
    return {tiered_->weights.value(least),
            tiered_->weights.fits(most) ? tiered_->weights.value(most) : HUGE_VAL, least == most};
  }
  std::int64_t least = 0;
  std::int64_t slack = 0;
  for (const EdgeId edge : tree) {
    least += instance_->edges[edge].weight;
    slack += instance_->edges[edge].rounded ? 1 : 0;
  }
  return {static_cast<double>(least) / denominator_, static_cast<double>(least + slack) / denominator_,
          slack == 0};
}

bool Scale::lighter(std::span<const EdgeId> tree, std::span<const EdgeId> other) const {
  return tiered_->sum(tree) < tiered_->sum(other);
}

// What the digits leave of the lighter tree is at least the sum of all negative remainders.
Cost Scale::tie_margin(std::span<const EdgeId> tree, std::span<const EdgeId> edges) const {
  BigInt excess = edges.empty() ? tiered_->shortfall : 0;
  for (const EdgeId edge : edges) excess -= std::min<BigInt>(tiered_->remainders[edge], 0);
  for (const EdgeId edge : tree) excess += tiered_->remainders[edge];
  const BigInt& step = tiered_->tiers.back().step;
  return unit_ *
         static_cast<Cost>(std::min<BigInt>((excess + step - 1) / step, 2 * largest_weight_sum / unit_));
}

std::vector<Cost> Scale::ranks(std::span<const EdgeId> edges) const {
  std::vector<std::pair<BigInt, std::size_t>> order;
  for (std::size_t i = 0; i < edges.size(); ++i) order.emplace_back(tiered_->weights[edges[i]], i);
  std::ranges::sort(order);
  std::vector<Cost> ranks(edges.size());
  for (std::size_t i = 0; i < order.size(); ++i) ranks[order[i].second] = static_cast<Cost>(i);
  return ranks;
}

double Scale::difference(Cost cost) const {
  const double steps = static_cast<double>(cost) / static_cast<double>(unit_);
  return tiered_ ? steps * tiered_->last_step : steps * static_cast<double>(step_) / denominator_;
}

// Half of what the edge's weight has more than its cost.
double Scale::shift(std::size_t edge) const {
  if (!tiered_) return static_cast<double>(base_) / 2 / denominator_;
  return tiered_->weights.value(tiered_->weights[edge] - tiered_->tiers.back().step * tiered_->units[edge]) /
         2;
}

std::vector<double> Scale::export_multipliers(std::span<const Cost> multipliers, const Loop& loop) const {
  std::vector<double> values;
  resize_in_parallel(loop, values, multipliers.size());
  for_each_index(loop, values.size(),
                 [&](std::size_t edge) { values[edge] = difference(multipliers[edge]) + shift(edge); });
  return values;
}

std::vector<Cost> Scale::import_multipliers(std::span<const double> multipliers) const {
  const auto limit = static_cast<double>(multiplier_limit(tree_size_));
  const double point = std::max(difference(1), std::numeric_limits<double>::min());
  std::vector<Cost> costs(multipliers.size());
  for (std::size_t edge = 0; edge < costs.size(); ++edge)
    costs[edge] = std::llround(std::clamp((multipliers[edge] - shift(edge)) / point, -limit, limit));
  return costs;
}

void validate(const Instance& instance, const Loop& loop) {
  if (instance.vertices == 0) throw Error("instance.vertices: a graph needs at least one vertex");
  if (instance.decimals < 0 || instance.decimals > most_decimals) {
    throw Error(
        fmt::format("instance.decimals: {} is not between 0 and {}", instance.decimals, most_decimals));
  }
  for (const std::size_t size : {instance.exact_weights.size(), instance.edge_ids.size()}) {
    if (size != 0 && size != instance.edges.size())
      throw Error("instance: exact_weights and edge_ids must each be empty, or have an entry for each edge");
  }
  if (!instance.vertex_names.empty() && instance.vertex_names.size() != instance.vertices)
    throw Error("instance.vertex_names: it must be empty, or have an entry for each vertex");
  for_each_index(loop, instance.exact_weights.size(), [&](std::size_t i) {
    const std::int32_t exponent = instance.exact_weights[i].exponent;
    if (exponent > most_exponent || exponent < -most_exponent)
      throw Error(fmt::format("instance.exact_weights[{}]: the exponent is too large", i));
  });
  const std::int64_t largest = largest_weight_sum / instance.vertices;
  for_each_index(loop, instance.edges.size(), [&](std::size_t i) {
    const Edge& edge = instance.edges[i];
    if (std::max(edge.u, edge.v) >= instance.vertices) {
      throw Error(fmt::format("instance.edges[{}]: there is no vertex {}", i, std::max(edge.u, edge.v)));
    }
    if (edge.weight > largest || edge.weight < -largest) {
      throw Error(fmt::format("instance.edges[{}]: the weight is too large to add safely", i));
    }
  });
  for_each_index(loop, instance.conflicts.size(), [&](std::size_t i) {
    const std::uint32_t last = std::max(instance.conflicts[i].first, instance.conflicts[i].second);
    if (last >= instance.edges.size()) {
      throw Error(fmt::format("instance.conflicts[{}]: there is no edge {}", i, last));
    }
  });
}

Problem make_problem(const Instance& instance, const Scale& scale, const Loop& loop) {
  Problem problem{
      {instance.vertices, {}}, {instance.edges.size(), instance.conflicts, loop}, {}, scale.unit()};
  resize_in_parallel(loop, problem.graph.ends, instance.edges.size());
  resize_in_parallel(loop, problem.weights, instance.edges.size());
  for_each_index(loop, instance.edges.size(), [&](std::size_t i) {
    const Edge& edge = instance.edges[i];
    problem.graph.ends[i] = {VertexId{edge.u}, VertexId{edge.v}};
    problem.weights[i] = scale.cost(i);
  });
  const auto forbidden =
      collect<std::uint32_t>(loop, instance.conflicts.size(), [&](std::size_t i, auto& out) {
        if (instance.conflicts[i].first == instance.conflicts[i].second)
          out.push_back(instance.conflicts[i].first);
      });
  for (const std::uint32_t edge : forbidden) problem.graph.ends[edge].v = problem.graph.ends[edge].u;
  return problem;
}

}  // namespace stabletree
