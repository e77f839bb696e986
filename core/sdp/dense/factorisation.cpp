#include "core/sdp/dense/factorisation.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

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

// So many steps resolve the end of the spectrum to a few ten-thousandths of its length. More follow while the
// estimate still moves by this share between two looks.
constexpr Index least_lanczos_steps = 45;
constexpr Index most_lanczos_steps = 240;
constexpr Index steps_between_looks = 15;
constexpr float settled_share = 0.04F;
constexpr std::size_t panel_width = 48;
// Fewer take less time than starting a loop does.
constexpr std::size_t least_task_products = 1'000'000;

/// out = matrix · vector for a symmetric matrix, as a sum of its rows, which any vector unit adds alike.
void apply(const Loop& loop, View<float> matrix, const float* vector, float* out) {
  constexpr std::size_t strip = 64;
  for_blocks(loop, matrix.columns, strip, [&](std::size_t begin, std::size_t end) {
    with_simd(chosen_simd(), [&](auto) {
      std::array<float, strip> sums{};
      const auto add_rows = [&](std::size_t width) {
        for (std::size_t i = 0; i < matrix.rows; ++i) {
          for (std::size_t j = 0; j < width; ++j)
            sums[j] += vector[i] * matrix.data[i * matrix.row_step + begin + j];
        }
      };
      end - begin == strip ? add_rows(strip) : add_rows(end - begin);  // a constant width stays in registers
      std::copy_n(sums.begin(), end - begin, out + begin);
    });
  });
}

}  // namespace

float least_eigenvalue(const Loop& loop, View<float> matrix, std::span<const float> start) {
  const auto size = static_cast<Index>(matrix.rows);
  Eigen::VectorXf current = Eigen::Map<const Eigen::VectorXf>(start.data(), size).normalized();
  Eigen::VectorXf previous = Eigen::VectorXf::Zero(size);
  Eigen::VectorXf next(size);
  Eigen::VectorXf diagonal(most_lanczos_steps);
  Eigen::VectorXf beside(most_lanczos_steps);
  float estimate = 0;
  float norm = 0;
  for (Index steps = 1;; ++steps) {
    apply(loop, matrix, current.data(), next.data());
    diagonal[steps - 1] = next.dot(current);
    next -= diagonal[steps - 1] * current + norm * previous;
    norm = beside[steps - 1] = next.norm();
    const bool last = !std::isnormal(norm) || steps == std::min(size, most_lanczos_steps);
    if (last || steps % steps_between_looks == 0) {
      Eigen::SelfAdjointEigenSolver<Eigen::MatrixXf> solver;
      solver.computeFromTridiagonal(diagonal.head(steps), beside.head(steps - 1), Eigen::EigenvaluesOnly);
      const float before = std::exchange(estimate, solver.eigenvalues().minCoeff());
      if (last || (steps >= least_lanczos_steps && before - estimate <= settled_share * std::abs(estimate)))
        return estimate;
    }
    previous = current;
    current = next / norm;
  }
}

// The row operations that turn the matrix into its factor turn the identity, beside it, into the inverse.
bool inverse_root(const Loop& loop, const Matrix<float>& matrix, Matrix<float>& inverse) {
  const std::size_t size = matrix.rows();
  Matrix<float> both(size, 2 * size);
  inverse.reshape(size, size);
  for (std::size_t first = 0; first < size; first += thin_band) {
    const std::size_t end = std::min(first + thin_band, size);
    for (std::size_t i = first; i < end; ++i) {
      std::copy(matrix[i] + first, matrix[i] + size, both[i] + first);
      both[i][size + i] = 1;
    }
    const View<float> done = both.view().block(0, first, first, size);
    for_blocks(
        loop, size, block_count(least_task_products, first * thin_band * panel_width + 1) * panel_width,
        [&](std::size_t from, std::size_t to) {
          multiply(done.block(0, 0, first, end - first).transposed(), done.block(0, from, first, to - from),
                   both[first] + first + from, both.stride(), Store::subtract);
        });
    const bool definite = with_simd(chosen_simd(), [&](auto) {
      for (std::size_t k = first; k < end; ++k) {
        float* const pivot = both[k];
        if (!(pivot[k] > 0) || !std::isnormal(pivot[k])) return false;
        const float scale = 1 / std::sqrt(pivot[k]);
        for (std::size_t j = first; j < size + end; ++j) pivot[j] *= scale;
        for (std::size_t i = k + 1; i < end; ++i) {
          float* const row = both[i];
          const float factor = pivot[i];
          for (std::size_t j = first; j < size + end; ++j) row[j] -= factor * pivot[j];
        }
      }
      return true;
    });
    if (!definite) return false;
    for (std::size_t i = first; i < end; ++i) std::copy_n(both[i] + size, size, inverse[i]);
  }
  return true;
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
