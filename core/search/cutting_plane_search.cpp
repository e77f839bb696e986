#include "core/search/cutting_plane_search.hpp"

#include <algorithm>
#include <cmath>

namespace stabletree {
namespace {

// A value that moves by less than this share in so many rounds is good to that share.
constexpr double level_change = 2e-3;
constexpr int level_rounds = 8;
// From nothing, x needs so many rounds before {0,½}-cuts are worth finding.
constexpr unsigned cold_rounds = 8;
// Each round of cuts moves x far. A primal weight that followed would leave the multipliers behind.
constexpr double least_cutting_weight = 1.5;

}  // namespace

CuttingPlaneSearch::CuttingPlaneSearch(const Problem& problem, RowFamily family, const Proof& proof,
                                       std::uint64_t seed, const Loop& loop)
    : magnitude_(problem.weights, problem.tree_size()),
      matrix_(problem.conflicts),
      space_{&matrix_, problem.weights, problem.tree_size(), &problem.graph, proof},
      family_(family),
      plain_rounds_(family == RowFamily::zero_half ? cold_rounds : 0),
      random_(seed),
      separator_(chosen_simd(), loop),
      planes_(chosen_simd(), loop) {
  subproblem_.reset(space_);
  first_weight_ = subproblem_.program.primal_weight;
}

void CuttingPlaneSearch::start_from(const Rows& given, std::span<const double> x) {
  Rows& rows = subproblem_.program.rows;
  if (std::ranges::find(given, RowKind::size, &Row::kind) != given.end()) {  // they are from such a program
    rows[0].multiplier = 0;
    plain_rounds_ = 0;
  }
  for (const Row& row : given) rows.add(row, given.members(row));
  std::ranges::copy(x, subproblem_.program.x.begin());
}

LinearRound CuttingPlaneSearch::improve() {
  RowFamily family = family_;
  if (plain_rounds_ > 0) {
    --plain_rounds_;
    family = RowFamily::cliques_and_cycles;
  }
  double& weight = subproblem_.program.primal_weight;
  if (family == RowFamily::zero_half) weight = std::max(weight, least_cutting_weight * first_weight_);
  const auto state = planes_.round(space_, subproblem_, family, space_.proof.trunk(), separator_, random_);
  // Subtour rows can go on changing long after they have stopped moving the value.
  objectives_.push_back(state.objective);
  const bool level =
      objectives_.size() > level_rounds && std::abs(state.objective - objectives_.end()[-1 - level_rounds]) <
                                               level_change * magnitude_(state.objective);
  return {state.work, state.objective,
          std::min(state.thorough ? state.infeasibility : 1, level ? level_change : 1)};
}

}  // namespace stabletree
