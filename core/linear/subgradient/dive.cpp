#include "core/linear/subgradient/dive.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree {
namespace {

// The pull of a round starts and ends at these shares of a typical multiplier.
constexpr double first_pull = 0.02;
constexpr double last_pull = 0.5;
constexpr double rounds_per_effort = 12;
// The multipliers must be able to answer a pull within the round.
constexpr double length_per_pull = 0.3;
// Breaks the ties between edges that are used equally.
constexpr double jitter = 1.2;

}  // namespace

Dive dive(RelaxAndCut relaxation, double effort, Random random, Budget& budget) {
  const ConflictGraph& conflicts = relaxation.conflicts();
  std::vector<Cost> costs(relaxation.costs().begin(), relaxation.costs().end());
  const double limit = static_cast<double>(infinite_cost) / 4096 / static_cast<double>(costs.size() + 1);
  const double scale = std::min(std::max(relaxation.scale(), 1 / first_pull), limit / effort);
  const auto rounds = static_cast<int>(rounds_per_effort * effort);
  const double first = first_pull / effort;
  for (int round = 0; round < rounds && !conflicts.is_stable(relaxation.base()) && !budget.poll(); ++round) {
    const double pull = scale * first * std::pow(last_pull / first, round / (rounds - 1.0));
    for (const EdgeId edge : conflicts.edges()) {
      const double x = relaxation.average()[edge];
      if (x > 0)
        costs[edge] -= static_cast<Cost>(pull * x * (1 + jitter * (1 - x) * (random.fraction() - 0.5)));
    }
    relaxation.set_costs(costs);
    relaxation.take_steps(length_per_pull * pull, budget);
  }
  return {relaxation.pricing().reduced_costs, {relaxation.base().begin(), relaxation.base().end()}};
}

}  // namespace stabletree
