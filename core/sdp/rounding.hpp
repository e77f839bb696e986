// From an approximate dual solution to an integer proof.
#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/sdp/dense/matrix.hpp"
#include "core/sdp/sum_of_squares.hpp"

namespace stabletree::sdp {

/// In floating point, and nearly feasible.
struct Dual {
  std::vector<EdgeId> lifted;  ///< By slot, from 1.
  float border = 1;            ///< As `Lifting` has it.
  Matrix<float> slack;         ///< By slot, and nearly positive semidefinite.
  std::vector<std::pair<Product, float>> products;
  Matrix<float> basis;   ///< By slot. The slack nearly annuls its columns.
  std::vector<float> x;  ///< By slot.
  double scale = 0;      ///< What 1 is worth in either, as a `Cost`.
};

/// Deflates the slack, shifts its diagonal until it has a Cholesky factor, and rounds that. Unset if
/// abandoned or if the numbers are unusable.
std::optional<SumOfSquares> round_dual(const Loop& loop, const Dual& dual, const Abandon& abandon);

struct Stretch {
  std::uint32_t factor = plain_stretch;
  Split split;
  Cost bound = 0;
};

/// The stretch of a plain split that gives the best bound, if that is above `to_beat`. An early split gains
/// by shrinking, and one that is still growing, as it does for ever on an infeasible problem, by running
/// ahead.
std::optional<Stretch> best_stretch(const Problem& problem, const Split& plain, Cost to_beat);

}  // namespace stabletree::sdp
