#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/io/decimal.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// The largest size of a weight that `Instance` allows, in units of its last decimal.
inline std::int64_t largest_weight(const Instance& instance) {
  return (std::int64_t{1} << 52) / instance.vertices;
}

/// Gives edge i the weight `weight_of(i)`, a `Decimal`. It keeps as many decimals as the weights have, or
/// else as many as fit. If a weight is too large even with none, it returns that edge instead.
template <class WeightOf>
[[nodiscard]] std::optional<std::size_t> assign_weights(Instance& instance, const WeightOf& weight_of) {
  constexpr int most_decimals = 22;
  const std::int64_t largest = largest_weight(instance);
  const std::size_t count = instance.edges.size();
  int& decimals = instance.decimals = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const Decimal& weight = weight_of(i);
    decimals = weight.truncated ? most_decimals : std::clamp(-weight.exponent, decimals, most_decimals);
  }
  for (std::size_t i = 0; i < count; ++i) {
    while (!to_fixed_point(weight_of(i), decimals, largest)) {
      if (--decimals < 0) return i;
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const auto [units, rounded] = to_fixed_point(weight_of(i), decimals, largest).value();
    instance.edges[i].weight = units;
    instance.edges[i].rounded = rounded;
  }
  return std::nullopt;
}

}  // namespace stabletree
