#include "parallel/large/dive.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree {
namespace {

// The pull of a round starts and ends at these shares of a typical multiplier.
constexpr double first_pull = 0.02;
constexpr double last_pull = 0.5;
constexpr double rounds_per_care = 12;
// The multipliers must be able to answer a pull within the round.
constexpr double length_per_pull = 0.3;
// Breaks the ties between edges that are used equally.
constexpr double jitter = 1.2;

}  // namespace

std::vector<Cost> dive(RelaxAndCut relaxation, const ConflictGraph& conflicts, std::vector<Cost> costs,
                       double care, Random random, Budget& budget) {
  const double limit = static_cast<double>(infinite_cost) / 4096 / static_cast<double>(costs.size() + 1);
  const double scale = std::min(std::max(relaxation.scale(), 1 / first_pull), limit / care);
  const auto rounds = static_cast<int>(rounds_per_care * care);
  const double first = first_pull / care;
  for (int round = 0; round < rounds && !conflicts.is_stable(relaxation.base()) && !budget.poll(); ++round) {
    const double pull = scale * first * std::pow(last_pull / first, round / (rounds - 1.0));
    for (const EdgeId edge : conflicts.edges()) {
      const double x = relaxation.average()[edge];
      if (x > 0)
        costs[edge] -= static_cast<Cost>(pull * x * (1 + jitter * (1 - x) * (random.fraction() - 0.5)));
    }
    relaxation.set_costs(costs);
    relaxation.settle(length_per_pull * pull, budget);
  }
  return relaxation.pricing().reduced_costs;
}

}  // namespace stabletree
