#include "core/model/cost_spread.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace stabletree {
namespace {

constexpr std::size_t candidates_per_place = 8;
// When all costs are equal any scale will do, so long as multipliers on it survive rounding.
constexpr double deviation_of_equals = 1 << 20;

double ranked(std::vector<double>& values, std::size_t rank) {
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(std::min(rank, values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

}  // namespace

CostSpread cost_spread(std::span<const Cost> costs, std::size_t solution_size) {
  if (costs.empty()) return {};
  std::vector<double> values(costs.begin(), costs.end());
  const std::size_t candidates = std::min(values.size(), candidates_per_place * solution_size);
  const double marginal = ranked(values, std::min(solution_size * 3 / 2, candidates * 2 / 3));
  const double median = ranked(values, candidates / 2);
  for (double& value : values) value = std::abs(value - median);
  std::erase(values, 0.0);
  return {marginal,
          values.empty() ? deviation_of_equals : ranked(values, std::min(candidates, values.size()) / 2)};
}

CostSpread sampled_spread(std::span<const Cost> costs, std::size_t solution_size) {
  constexpr std::size_t sample_size = 10'000;
  const std::size_t stride = 1 + costs.size() / sample_size;
  std::vector<Cost> sample;
  for (std::size_t edge = 0; edge < costs.size(); edge += stride) sample.push_back(costs[edge]);
  return cost_spread(sample, 1 + solution_size / stride);
}

Magnitude::Magnitude(std::span<const Cost> costs, std::size_t solution_size) {
  constexpr double deviations_per_edge = 4;
  most_ = deviations_per_edge * static_cast<double>(solution_size) *
          sampled_spread(costs, solution_size).deviation;
}

double Magnitude::operator()(double total) const { return std::min(std::abs(total), most_); }

}  // namespace stabletree
