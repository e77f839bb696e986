#include "core/sdp/dense/factorisation.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace stabletree::sdp {
namespace {

using Eigen::Index;
template <class T>
using Dense = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
template <class T>
using Window = Eigen::Map<Dense<T>, Eigen::Unaligned, Eigen::OuterStride<>>;

template <class T>
Window<T> window(Matrix<T>& matrix, std::size_t corner, std::size_t size) {
  return {matrix[corner] + corner, static_cast<Index>(size), static_cast<Index>(size),
          Eigen::OuterStride<>(static_cast<Index>(matrix.stride()))};
}

Eigen::Map<const Dense<float>, Eigen::Unaligned, Eigen::OuterStride<>> window(View<float> view) {
  return {view.data, static_cast<Index>(view.rows), static_cast<Index>(view.columns),
          Eigen::OuterStride<>(static_cast<Index>(view.row_step))};
}

// Resolves the end of the spectrum to a few ten-thousandths of its length.
constexpr Index lanczos_steps = 50;
constexpr std::size_t panel_width = 48;

}  // namespace

float least_eigenvalue(const Loop& loop, View<float> matrix, std::span<const float> start) {
  const auto size = static_cast<Index>(matrix.rows);
  Eigen::VectorXf current = Eigen::Map<const Eigen::VectorXf>(start.data(), size).normalized();
  Eigen::VectorXf previous = Eigen::VectorXf::Zero(size);
  Eigen::VectorXf next(size);
  Eigen::VectorXf diagonal(lanczos_steps);
  Eigen::VectorXf beside(lanczos_steps);
  Index steps = 0;
  for (float norm = 0; steps < std::min(size, lanczos_steps);) {
    for_bands(
        loop, matrix.rows,
        [&](std::size_t first, std::size_t count) {
          for (auto i = static_cast<Index>(first); i < static_cast<Index>(first + count); ++i) {
            next[i] = window(matrix).row(i).dot(current);
          }
        },
        2 * thin_band);
    diagonal[steps] = next.dot(current);
    next -= diagonal[steps] * current + norm * previous;
    norm = beside[steps++] = next.norm();
    if (!std::isnormal(norm)) break;
    previous = current;
    current = next / norm;
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver;
  solver.computeFromTridiagonal(diagonal.head(steps), beside.head(steps - 1), Eigen::EigenvaluesOnly);
  return solver.eigenvalues().minCoeff();
}

bool cholesky(const Loop& loop, Matrix<double>& matrix, const Abandon& abandon) {
  const View<double> all = matrix.view();
  Matrix<double> inverse(panel_width, panel_width);
  for (std::size_t start = 0; start < all.columns; start += panel_width) {
    if (abandon()) return false;
    const std::size_t width = std::min(panel_width, all.columns - start);
    const auto eliminate = [&](std::size_t first, std::size_t count) {
      multiply(all.block(first, 0, count, start), all.block(start, 0, width, start).transposed(),
               matrix[first] + start, matrix.stride(), Store::subtract);
    };
    eliminate(start, width);
    const Eigen::LLT<Eigen::MatrixXd> root(window(matrix, start, width));
    if (root.info() != Eigen::Success) return false;
    window(matrix, start, width) = root.matrixL();
    Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(root.rows(), root.rows());
    root.matrixU().solveInPlace(identity);
    window(inverse, 0, width) = identity;

    const std::size_t below = start + width;
    for_bands(
        loop, all.rows - below,
        [&](std::size_t first, std::size_t count) {
          eliminate(below + first, count);
          Matrix<double> solved(count, width);
          multiply(all.block(below + first, start, count, width), inverse.view().block(0, 0, width, width),
                   solved[0], solved.stride());
          for (std::size_t i = 0; i < count; ++i)
            std::copy_n(solved[i], width, matrix[below + first + i] + start);
        },
        panel_width / 2);
  }
  return true;
}

}  // namespace stabletree::sdp
