#include "core/heuristic/annealer.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree {
namespace {

// The share of sweeps that should meet a conflict-free tree.
constexpr double wanted_feasible_share = 0.15;

// The least relative change of the temperature and the penalty in a sweep. A short anneal needs more.
constexpr double slowest_gain = 0.01;
constexpr double fastest_gain = 0.3;
constexpr double total_gain = 15;

// Emphasis builds up on the conflicts that persist and fades slowly.
constexpr std::uint64_t emphasis_period = 2;
constexpr std::uint64_t fade_period = 128;

// Beyond these multiples of the scale, a colder walk or a dearer conflict changes nothing.
constexpr double coldest = 1e-3;
constexpr double dearest = 1e3;

}  // namespace

Annealer::Annealer(const Problem& problem, ExchangeWalk& walk)
    : problem_(problem),
      walk_(walk),
      scale_(std::max(1.0,
                      static_cast<double>(walk.weight() / problem.unit) / std::max(1U, problem.tree_size()))),
      temperature_(scale_ / 5),
      penalty_(2 * scale_) {}

Steps Annealer::anneal(Schedule schedule) {
  const auto sweeps = static_cast<double>(schedule.sweeps);
  const double gain = std::clamp(total_gain / sweeps, slowest_gain, fastest_gain);
  const double cooling = std::pow(schedule.last_heat / schedule.first_heat, 1 / sweeps);
  double wanted_moves = schedule.first_heat * problem_.graph.vertex_count;
  feasible_share_ = 0;
  for (std::uint64_t sweep = 1; sweep <= schedule.sweeps; ++sweep, wanted_moves *= cooling) {
    for (Steps s = walk_.sweep({static_cast<float>(temperature_), static_cast<float>(penalty_)}); s.next();) {
      co_yield s.work();
    }
    const ExchangeWalk::Tally& tally = walk_.tally();
    const double feasible = tally.fewest_conflicts == 0 ? 1 : 0;
    feasible_share_ += feasible / sweeps;
    temperature_ *= 1 + gain * std::max(-2.0, 1 - tally.uphill_moves / wanted_moves);
    temperature_ = std::clamp(temperature_, coldest, scale_ * dearest);
    penalty_ *= 1 + gain * (wanted_feasible_share - feasible);
    penalty_ = std::clamp(penalty_, coldest, scale_ * dearest);
    if (sweep % emphasis_period == 0) walk_.emphasise_conflicts(1);
    if (sweep % fade_period == 0) walk_.fade_emphasis();
  }
}

Steps Annealer::quench(std::uint32_t patience) {
  for (; patience > 0 && walk_.conflict_count() > 0; --patience) {
    walk_.emphasise_conflicts(8);
    for (Steps s = walk_.sweep({static_cast<float>(temperature_ / 2), static_cast<float>(penalty_)});
         s.next();) {
      co_yield s.work();
    }
  }
  for (Cost before = infinite_cost; walk_.weight() < before;) {
    before = walk_.weight();
    for (Steps s = walk_.sweep({0, static_cast<float>(scale_ * dearest)}); s.next();) co_yield s.work();
  }
}

}  // namespace stabletree
