// The small eigenproblem of the Rayleigh-Ritz step, by a parallel block Jacobi method. Nothing here is
// trusted by a bound.
//
// A round rotates disjoint pairs of neighbouring blocks against each other at once, and the two blocks of a
// pair change places. After as many rounds as there are blocks, each has met every other (the odd-even
// ordering).
#pragma once

#include "core/sdp/dense/matrix.hpp"

namespace stabletree::sdp {

/// Solves A v = θ B v for a symmetric A and a positive definite B. The columns of `a` become the vectors, of
/// unit B-norm, by falling θ. Each sweep squares the error, so one will do if A and B are nearly diagonal.
/// False on numerical breakdown.
bool solve_eigenproblem(const Loop& loop, Matrix<float>& a, const Matrix<float>& b, int sweeps,
                        std::vector<float>& values);

}  // namespace stabletree::sdp
