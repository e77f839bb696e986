// Prepares a nearly semidefinite dual slack for its Cholesky factor. Nothing here is trusted by a bound.
//
// A shift of the diagonal costs the bound in proportion to the least eigenvalue, times the size of the tree.
// Removing one eigenvalue costs far less, so the few most negative ones are raised to the level of the rest.
#pragma once

#include "core/sdp/dense/matrix.hpp"

namespace stabletree::sdp {

/// Raises them in the symmetric `matrix`, and returns an estimate from above of the least eigenvalue that is
/// left. The columns of `basis` should nearly span the eigenvectors of all the negative ones.
float deflate(const Loop& loop, Matrix<float>& matrix, const Matrix<float>& basis);

}  // namespace stabletree::sdp
