#include "core/rows/pricing.hpp"

#include <algorithm>

#include "core/support/blocks.hpp"

namespace stabletree {
namespace {

constexpr double largest_total = static_cast<double>(infinite_cost) / 32;

double usable_multiplier(const Row& row) {
  return row.traits().priced && row.multiplier > 0 ? std::min(row.multiplier, largest_total) : 0;
}

// The most that a unit of the multiplier adds to any sum.
double reach(const Row& row) { return std::max<double>(row.size, std::abs(row.limit)); }

}  // namespace

void Pricing::compute(std::span<const Cost> costs, const Rows& rows, Cost quantum) {
  double total = 1;
  for (const Row& row : rows) total += usable_multiplier(row) * reach(row);
  const double scale = std::min(1.0, largest_total / total);

  reduced_costs.assign(costs.begin(), costs.end());
  multipliers.resize(rows.size());
  penalty = 0;
  const double per_quantum = scale / static_cast<double>(quantum);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row& row = rows[i];
    const auto multiplier = multipliers[i] =
        static_cast<Cost>(usable_multiplier(row) * per_quantum + (quantum > 1 ? 0.5 : 0)) * quantum;
    if (multiplier == 0) continue;
    penalty += multiplier * row.limit;
    rows.for_each_term(row, [&](EdgeId edge, int sign) { reduced_costs[edge] += sign * multiplier; });
  }
}

void Pricing::compute(std::span<const Cost> costs, const Rows& rows, const Loop& loop) {
  if (rows.size() + costs.size() < 4 * light_block) return compute(costs, rows);
  const auto total = sum_over<double>(
      loop, rows.size(), [&](std::size_t i) { return usable_multiplier(rows[i]) * reach(rows[i]); });
  const double scale = std::min(1.0, largest_total / (1 + total));
  resize_in_parallel(loop, reduced_costs, costs.size());
  for_each_index(loop, costs.size(), [&](std::size_t edge) { reduced_costs[edge] = costs[edge]; });
  multipliers.resize(rows.size());
  penalty = sum_over<Cost>(loop, rows.size(), [&](std::size_t i) {
    const auto multiplier = multipliers[i] = static_cast<Cost>(usable_multiplier(rows[i]) * scale);
    if (multiplier == 0) return multiplier;
    rows.for_each_term(rows[i], [&](EdgeId edge, int sign) {
      std::atomic_ref(reduced_costs[edge]).fetch_add(sign * multiplier, std::memory_order_relaxed);
    });
    return multiplier * rows[i].limit;
  });
}

}  // namespace stabletree
