// The small eigenproblem of the Rayleigh-Ritz step, by a parallel block Jacobi method. Nothing here is
// trusted by a bound.
//
// A round rotates disjoint pairs of neighbouring blocks against each other at once, and the two blocks of a
// pair change places. After as many rounds as there are blocks, each has met every other (the odd-even
// ordering). That is a sweep. Without one, two rounds rotate only neighbours. If the vectors are in order
// already, those have the closest eigenvalues, and so the largest angles.
#pragma once

#include "core/sdp/dense/matrix.hpp"

namespace stabletree::sdp {

/// A v = θ B v, for a symmetric A and a positive definite B.
struct Eigenproblem {
  Matrix<float> vectors;      ///< In columns, and orthonormal under B however few sweeps there were.
  Matrix<float> reduced;      ///< A in their basis. Each sweep squares what is left off its diagonal.
  std::vector<float> values;  ///< That diagonal, which falls.

  /// Uses up A and the `inverse_root` of B. False on numerical breakdown.
  bool solve(const Loop& loop, Matrix<float>& a, Matrix<float>& root, int sweeps);
};

}  // namespace stabletree::sdp
