// The dense factorisations that the semidefinite solver needs. Nothing here is trusted by a bound.
#pragma once

#include <span>
#include <vector>

#include "core/sdp/dense/matrix.hpp"

namespace stabletree::sdp {

/// A Lanczos estimate, from above, of the least eigenvalue of a symmetric matrix stored by rows.
float least_eigenvalue(const Loop& loop, View<float> matrix, std::span<const float> start);

/// The inverse of the Cholesky factor, whose rows are orthonormal under the matrix. False if that is not
/// positive definite.
bool inverse_root(const Loop& loop, const Matrix<float>& matrix, Matrix<float>& inverse);

/// Replaces the lower triangle of the leading square by its Cholesky factor L, and each further row r by
/// r L^-T. False if the square is not positive definite, or if abandoned.
bool cholesky(const Loop& loop, Matrix<double>& matrix, const Abandon& abandon);

}  // namespace stabletree::sdp
