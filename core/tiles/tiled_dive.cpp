#include "core/tiles/tiled_dive.hpp"

#include <cmath>

namespace stabletree {
namespace {

// The pull of a round starts and ends at these shares of a typical difference of costs.
constexpr double first_pull = 0.02;
constexpr double last_pull = 0.6;
// More rounds, or longer ones, gain less than regions do with the same work.
constexpr int dive_rounds = 14;
constexpr TiledProgram::Effort dive_effort{.steps = 50, .separation = {.violation = 0.1, .cuts = 0.3}};

}  // namespace

bool TiledDive::advance(Budget& budget, Work share) {
  for (const Work start = budget.spent(); round_ < dive_rounds; ++round_) {
    if (budget.poll() || budget.spent() - start >= share) return false;
    program_.reinforce(first_pull * std::pow(last_pull / first_pull, round_ / (dive_rounds - 1.0)));
    program_.take_round(dive_effort, {}, budget);
  }
  return true;
}

std::vector<EdgeId> TiledDive::edges(const Loop& loop) const {
  return collect<EdgeId>(loop, program_.x().size(), [&](std::size_t edge, auto& out) {
    if (program_.x()[edge] > 0.5) out.push_back(program_.numbered().source[edge]);
  });
}

}  // namespace stabletree
