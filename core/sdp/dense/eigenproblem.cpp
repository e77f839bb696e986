#include "core/sdp/dense/eigenproblem.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/sdp/dense/factorisation.hpp"
#include "core/support/simd.hpp"

namespace stabletree::sdp {
namespace {

// Larger blocks make fewer tasks, and smaller ones more rounds.
constexpr std::size_t jacobi_block = 12;
constexpr std::size_t pair_size = 2 * jacobi_block;
// Single precision cannot see a smaller angle.
constexpr float least_angle = 1e-6F;

using Square = std::array<std::array<float, pair_size>, pair_size>;

struct Rotation {
  std::size_t first = 0;
  std::size_t size = 0;
  Square vectors{};  // in rows

  View<float> view() const { return {vectors[0].data(), size, size, pair_size, 1}; }
};

/// The plane rotation that annuls entry (p, q) of the symmetric `corner`.
void annul(std::size_t p, std::size_t q, Square& corner, Square& vectors) {
  const float entry = corner[p][q];
  const float gap = (corner[q][q] - corner[p][p]) / 2;
  if (!(std::abs(entry) > least_angle * std::abs(gap)) || !std::isnormal(entry * entry)) return;
  const float tangent = entry / (gap + std::copysign(std::sqrt(gap * gap + entry * entry), gap));
  const float cosine = 1 / std::sqrt(1 + tangent * tangent);
  const float sine = tangent * cosine;
  const std::array diagonal{corner[p][p] - tangent * entry, corner[q][q] + tangent * entry};
  for (Square* square : {&corner, &vectors}) {
    const auto upper = (*square)[p];
    const auto lower = (*square)[q];
    for (std::size_t j = 0; j < pair_size; ++j) (*square)[p][j] = cosine * upper[j] - sine * lower[j];
    for (std::size_t j = 0; j < pair_size; ++j) (*square)[q][j] = sine * upper[j] + cosine * lower[j];
  }
  corner[p][p] = diagonal[0];
  corner[q][q] = diagonal[1];
  corner[p][q] = corner[q][p] = 0;
  for (std::size_t j = 0; j < pair_size; ++j) {
    corner[j][p] = corner[p][j];
    corner[j][q] = corner[q][j];
  }
}

class BlockJacobi {
 public:
  /// `vectors` has a vector in each row, and `matrix` is the problem in their basis.
  BlockJacobi(Matrix<float>& matrix, Matrix<float>& vectors) : matrix_(matrix), vectors_(vectors) {
    for (std::size_t first = 0; first < matrix.rows(); first += jacobi_block)
      sizes_.push_back(std::min(jacobi_block, matrix.rows() - first));
  }

  bool sweep(const Loop& loop) {
    for (std::size_t round = 0; round < sizes_.size(); ++round) {
      within_blocks_ = round == 0;
      run_round(loop, rounds_++ % 2);
    }
    return std::ranges::all_of(diagonal_, [](float value) { return std::isfinite(value); });
  }

  /// The rotations of the columns lag by a round, so the diagonal is kept apart.
  const std::vector<float>& diagonal() const { return diagonal_; }

 private:
  void run_round(const Loop& loop, std::size_t parity) {
    struct Piece {
      std::size_t first;
      std::size_t left;
      std::size_t right;
    };
    std::vector<Piece> pieces;
    for (std::size_t block = 0, first = 0; block < sizes_.size();) {
      const bool pair = block % 2 == parity && block + 1 < sizes_.size();
      pieces.push_back({first, sizes_[block], pair ? sizes_[block + 1] : 0});
      if (pair) std::swap(sizes_[block], sizes_[block + 1]);
      first += pieces.back().left + pieces.back().right;
      block += pair ? 2 : 1;
    }
    std::vector<Rotation> next(pieces.size());
    loop(pieces.size(),
         [&](std::size_t i) { next[i] = rotate(pieces[i].first, pieces[i].left, pieces[i].right); });
    pending_ = std::move(next);
  }

  /// Catches these rows up with the last round's rotations of the columns, and rotates them.
  Rotation rotate(std::size_t first, std::size_t left, std::size_t right) {
    const std::size_t size = left + right;
    const std::size_t order = matrix_.rows();
    Matrix<float> rows(size, order);
    for (std::size_t i = 0; pending_.empty() && i < size; ++i)
      std::copy_n(matrix_[first + i], order, rows[i]);
    for (const Rotation& rotation : pending_)
      multiply(matrix_.view().block(first, rotation.first, size, rotation.size), rotation.view().transposed(),
               rows[0] + rotation.first, rows.stride());

    Square corner{};
    Rotation rotation{first, size};
    for (std::size_t i = 0; i < size; ++i) {
      std::copy_n(rows[i] + first, size, corner[i].begin());
      rotation.vectors[i][i] = 1;
    }
    with_simd(chosen_simd(), [&](auto) {
      for (std::size_t p = 0; p < (within_blocks_ ? size : left); ++p) {
        for (std::size_t q = within_blocks_ ? p + 1 : left; q < size; ++q)
          annul(p, q, corner, rotation.vectors);
      }
    });
    std::rotate(rotation.vectors.data(), rotation.vectors.data() + left, rotation.vectors.data() + size);
    for (std::size_t i = 0; i < size; ++i) diagonal_[first + (i + right) % size] = corner[i][i];

    multiply(rotation.view(), rows.view(), matrix_[first], matrix_.stride());
    for (std::size_t i = 0; i < size; ++i) std::copy_n(vectors_[first + i], order, rows[i]);
    multiply(rotation.view(), rows.view(), vectors_[first], vectors_.stride());
    return rotation;
  }

  Matrix<float>& matrix_;
  Matrix<float>& vectors_;
  std::vector<std::size_t> sizes_;
  std::vector<Rotation> pending_;
  std::vector<float> diagonal_ = std::vector<float>(matrix_.rows());
  std::size_t rounds_ = 0;
  bool within_blocks_ = false;  // whether this round also rotates within each block
};

/// The inverse of the Cholesky factor, whose rows are orthonormal under the matrix.
bool inverse_root(const Loop& loop, const Matrix<float>& matrix, Matrix<float>& inverse) {
  const std::size_t size = matrix.rows();
  Matrix<double> factor;
  factor.reshape(2 * size, size);
  for_bands(loop, size, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      std::copy_n(matrix[i], size, factor[i]);
      std::fill_n(factor[size + i], size, 0);
      factor[size + i][i] = 1;
    }
  });
  if (!cholesky(loop, factor, [] { return false; })) return false;
  inverse.reshape(size, size);
  for_bands(loop, size, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      for (std::size_t j = 0; j < size; ++j) inverse[i][j] = static_cast<float>(factor[size + j][i]);
    }
  });
  return true;
}

}  // namespace

bool solve_eigenproblem(const Loop& loop, Matrix<float>& a, const Matrix<float>& b, int sweeps,
                        std::vector<float>& values) {
  Matrix<float> vectors;
  if (!inverse_root(loop, b, vectors)) return false;
  Matrix<float> half;
  Matrix<float> reduced;
  multiply(loop, vectors.view(), a.view(), half);
  multiply_symmetric(loop, half.view(), vectors.view().transposed(), reduced);
  BlockJacobi jacobi(reduced, vectors);
  for (; sweeps > 0; --sweeps) {
    if (!jacobi.sweep(loop)) return false;
  }
  std::vector<std::size_t> order(a.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) { return jacobi.diagonal()[i]; });
  values.clear();
  for (const std::size_t i : order) values.push_back(jacobi.diagonal()[i]);
  for_bands(loop, a.rows(), [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      for (std::size_t j = 0; j < a.rows(); ++j) a[i][j] = vectors[order[j]][i];
    }
  });
  return true;
}

}  // namespace stabletree::sdp
