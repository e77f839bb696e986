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

Dive::Dive(RelaxAndCut relaxation, double effort, Random random)
    : relaxation_(std::move(relaxation)), effort_(effort), random_(random) {
  const double limit =
      static_cast<double>(infinite_cost) / 4096 / static_cast<double>(relaxation_.costs().size() + 1);
  scale_ = std::min(std::max(relaxation_.scale(), 1 / first_pull), limit / effort);
}

bool Dive::advance(Budget& budget, Work share) {
  const ConflictGraph& conflicts = relaxation_.conflicts();
  const auto rounds = static_cast<int>(rounds_per_effort * effort_);
  const double first = first_pull / effort_;
  for (const Work start = budget.spent(); round_ < rounds && !conflicts.is_stable(base()); ++round_) {
    if (budget.poll() || budget.spent() - start >= share) return false;
    const double pull = scale_ * first * std::pow(last_pull / first, round_ / (rounds - 1.0));
    std::vector<Cost> costs(relaxation_.costs().begin(), relaxation_.costs().end());
    for (const EdgeId edge : conflicts.edges()) {
      const double x = relaxation_.average()[edge];
      if (x > 0)
        costs[edge] -= static_cast<Cost>(pull * x * (1 + jitter * (1 - x) * (random_.fraction() - 0.5)));
    }
    relaxation_.set_costs(std::move(costs));
    relaxation_.take_steps(length_per_pull * pull, budget);
  }
  return true;
}

}  // namespace stabletree
