#pragma once

#include "core/model/cost_spread.hpp"
#include "core/model/problem.hpp"
#include "core/search/cutting_planes.hpp"

namespace stabletree {

/// Finds multipliers by solving the linear program itself, so it converges and knows when it has. For
/// problems that fit a bit matrix.
class CuttingPlaneSearch {
 public:
  /// Cuts are derived at the proof's trunk.
  CuttingPlaneSearch(const Problem& problem, RowFamily family, const Proof& proof, std::uint64_t seed,
                     const Loop& loop);

  /// Starts with these rows and their multipliers, and from `x` unless that is empty.
  void start_from(const Rows& given, std::span<const double> x);

  LinearRound improve();

  const Rows& rows() const { return subproblem_.program.rows; }
  std::span<const double> x() const { return subproblem_.program.x; }

  Node warm_start(bool trees) const { return subproblem_.as_origin(trees, first_weight_); }

 private:
  std::vector<double> objectives_;
  double first_weight_ = 1;
  Magnitude magnitude_;
  ConflictMatrix matrix_;
  SearchSpace space_;
  RowFamily family_;
  unsigned plain_rounds_;  // still to come before the first cut
  Random random_;
  Subproblem subproblem_;
  Separator separator_;
  CuttingPlanes planes_;
};

}  // namespace stabletree
