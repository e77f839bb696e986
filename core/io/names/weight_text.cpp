#include "core/io/names/weight_text.hpp"

#include "core/weights/exact/exact_weights.hpp"

namespace stabletree {

std::string weight_text(const Instance& instance, std::span<const std::uint32_t> edges) {
  const ExactWeights weights(instance);
  BigInt least = 0;
  BigInt slack = 0;
  for (const std::uint32_t edge : edges) {
    least += weights[edge];
    slack += weights.slack(edge);
  }
  return slack == 0 ? weights.text(least)
                    : "between " + weights.text(least) + " and " + weights.text(least + slack);
}

}  // namespace stabletree
