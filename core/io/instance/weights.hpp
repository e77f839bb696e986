#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/io/text/decimal.hpp"
#include "core/support/blocks.hpp"
#include "core/weights/scale.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// The largest size of a weight that `Instance` allows, in units of its last decimal.
inline std::int64_t largest_weight(const Instance& instance) {
  return (std::int64_t{1} << 52) / instance.vertices;
}

inline constexpr const char* weight_too_large = "the weight is too large: the limit is 1e309";

inline bool beyond_doubles(const Decimal& number) {
  constexpr int most_whole_digits = 309;
  return std::ssize(std::to_string(number.digits)) + number.exponent > most_whole_digits;
}

/// Gives edge i the weight `weight_of(i)`, a `Decimal`. It keeps as many decimals as the weights have, or
/// else as many as fit, and then all digits in `exact_weights`. If a weight is beyond the range of a double,
/// it returns that edge instead.
template <class WeightOf>
[[nodiscard]] std::optional<std::size_t> assign_weights(Instance& instance, const WeightOf& weight_of,
                                                        const Loop& loop = serial_loop) {
  constexpr int most_decimals = 22;
  const std::int64_t largest = largest_weight(instance);
  const std::size_t count = instance.edges.size();
  int spare = most_decimals;
  int fitting = most_decimals;
  for_each_index(loop, count, [&](std::size_t i) {
    const Decimal& weight = weight_of(i);
    lower_atomically(spare,
                     weight.truncated ? 0 : most_decimals - std::clamp(-weight.exponent, 0, most_decimals));
  });
  fitting -= spare;
  std::size_t too_large = SIZE_MAX;
  const auto assign = [&](int decimals) {
    instance.decimals = decimals;
    for_each_index(loop, count, [&](std::size_t i) {
      for (int fewer = decimals; fewer >= 0; lower_atomically(fitting, --fewer)) {
        const auto fixed = to_fixed_point(weight_of(i), fewer, largest);
        if (!fixed && fewer > 0) continue;
        if (!fixed) break;
        instance.edges[i].weight = fixed->units;
        instance.edges[i].rounded = fixed->rounded;
        return;
      }
      instance.edges[i].weight = weight_of(i).negative ? -largest : largest;
      instance.edges[i].rounded = true;
      if (beyond_doubles(weight_of(i))) lower_atomically(too_large, i);
    });
  };
  assign(fitting);
  if (too_large != SIZE_MAX) return too_large;
  if (fitting < instance.decimals) assign(fitting);
  if (sum_over<std::size_t>(loop, count, [&](std::size_t i) { return instance.edges[i].rounded ? 1 : 0; }) ==
      0)
    return std::nullopt;
  resize_in_parallel(loop, instance.exact_weights, count);
  for_each_index(loop, count, [&](std::size_t i) {
    const Decimal& weight = weight_of(i);
    instance.exact_weights[i] =
        weight.exponent >= -most_exponent ? weight : Decimal{0, 20 - most_exponent, weight.negative, true};
  });
  return std::nullopt;
}

}  // namespace stabletree
