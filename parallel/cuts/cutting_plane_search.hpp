#pragma once

#include <algorithm>
#include <cmath>

#include "core/search/cutting_planes.hpp"
#include "parallel/cuts/cycle_sweep.hpp"
#include "parallel/cuts/linear_bound.hpp"

namespace stabletree {

/// Finds multipliers by solving the linear program itself, so it converges and knows when it has. For
/// problems that fit a bit matrix.
class CuttingPlaneSearch final : public MultiplierSearch {
 public:
  CuttingPlaneSearch(const Problem& problem, RowFamily family, std::uint64_t seed)
      : matrix_(problem.conflicts),
        space_{&matrix_, problem.weights, problem.tree_size(), &problem.graph},
        pairs_only_(family == RowFamily::pairs),
        random_(seed) {
    subproblem_.reset(space_);
    first_weight_ = subproblem_.program.primal_weight;
  }

  Round improve(Budget& /*budget*/) override {
    const auto state = planes_.round(space_, subproblem_, pairs_only_, separator_, random_);
    // Subtour rows can go on changing long after they have stopped moving the value.
    objectives_.push_back(state.objective);
    const bool level =
        objectives_.size() > patience &&
        std::abs(state.objective - objectives_.end()[-1 - patience]) < LinearBound::rough * state.objective;
    return {state.work, state.objective,
            std::min(state.thorough ? state.infeasibility : 1, level ? LinearBound::rough : 1)};
  }

  const Rows& rows() const override { return subproblem_.program.rows; }

  Node warm_start(bool trees) const override { return subproblem_.as_origin(trees, first_weight_); }

 private:
  static constexpr int patience = 8;

  std::vector<double> objectives_;
  double first_weight_ = 1;
  ConflictMatrix matrix_;
  SearchSpace space_;
  bool pairs_only_;
  Random random_;
  Subproblem subproblem_;
  Separator separator_{best_simd(), sweep_odd_cycles};
  CuttingPlanes planes_{best_simd()};
};

}  // namespace stabletree
