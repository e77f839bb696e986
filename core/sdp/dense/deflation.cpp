#include "core/sdp/dense/deflation.hpp"

#include <algorithm>
#include <cmath>

#include "core/sdp/dense/eigenproblem.hpp"
#include "core/sdp/dense/factorisation.hpp"
#include "core/support/random.hpp"

namespace stabletree::sdp {
namespace {

// Of the basis. Beyond it, raising one more eigenvalue costs as much as the smaller shift saves.
constexpr double deflated_share = 0.12;
// The vectors need not be exact, since Lanczos has the last word.
constexpr int deflation_sweeps = 3;

}  // namespace

float deflate(const Loop& loop, Matrix<float>& matrix, const Matrix<float>& basis) {
  const std::size_t order = matrix.rows();
  const std::size_t width = basis.columns();
  Matrix<float> vectors;
  Matrix<float> gram;
  Matrix<float> reduced;
  multiply(loop, matrix.view(), basis.view(), vectors);
  multiply_symmetric(loop, basis.view().transposed(), basis.view(), gram);
  multiply_symmetric(loop, basis.view().transposed(), vectors.view(), reduced);
  // Lanczos starts from the lowest vectors, and from as much noise in case the basis misses one.
  const std::size_t count = 1 + static_cast<std::size_t>(deflated_share * static_cast<double>(width));
  std::vector<float> probe(order);
  Random random(order);
  for (float& entry : probe)
    entry = static_cast<float>((random.fraction() - 0.5) *
                               std::sqrt(12 * static_cast<double>(count) / static_cast<double>(order)));
  Eigenproblem ritz;
  Matrix<float> root;
  if (!inverse_root(loop, gram, root) || !ritz.solve(loop, reduced, root, deflation_sweeps))
    return least_eigenvalue(loop, matrix.view(), probe);

  // The first of these vectors sets the level.
  const std::span lowest = std::span(ritz.values).last(count);
  const float level = std::min(lowest.front(), 0.0F);
  multiply(loop, basis.view(), ritz.vectors.view().block(0, width - count, width, count), vectors);
  Matrix<float> lowered(order, count);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < count; ++j) {
      probe[i] += vectors[i][j];
      lowered[i][j] = std::min(lowest[j] - level, 0.0F) * vectors[i][j];
    }
  }
  for_bands(
      loop, order,
      [&](std::size_t first, std::size_t rows) {
        multiply(lowered.view().band(first, rows), vectors.view().transposed(), matrix[first],
                 matrix.stride(), Store::subtract);
      },
      band_height);
  return std::min(level, least_eigenvalue(loop, matrix.view(), probe));
}

}  // namespace stabletree::sdp
