#include "core/sdp/dense/eigenproblem.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

#include "core/sdp/dense/transpose.hpp"
#include "core/support/simd.hpp"

namespace stabletree::sdp {
namespace {

// Larger blocks make fewer tasks, and smaller ones more rounds.
constexpr std::size_t jacobi_block = 8;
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

Matrix<float> gathered(const Matrix<float>& source, std::span<const std::size_t> chosen) {
  Matrix<float> rows;
  rows.reshape(chosen.size(), source.columns());
  for (std::size_t i = 0; i < chosen.size(); ++i) std::copy_n(source[chosen[i]], source.columns(), rows[i]);
  return rows;
}

class BlockJacobi {
 public:
  /// `vectors` has a vector in each row, and `matrix` is the problem in their basis.
  BlockJacobi(Matrix<float>& matrix, Matrix<float>& vectors) : matrix_(matrix), vectors_(vectors) {
    for (std::size_t first = 0; first < matrix.rows(); first += jacobi_block)
      sizes_.push_back(std::min(jacobi_block, matrix.rows() - first));
  }

  void sweep(const Loop& loop) {
    for (std::size_t round = 0; round < sizes_.size(); ++round) run_round(loop, round == 0, true);
  }

  void rotate_neighbours(const Loop& loop) {
    run_round(loop, true, false);
    run_round(loop, false, false);
  }

  /// Writes a band of the matrix, with rows and columns in this order.
  void write_band(std::span<const std::size_t> order, std::size_t first, std::size_t count,
                  Matrix<float>& out) const {
    const Matrix<float> rows = caught_up(gathered(matrix_, order.subspan(first, count)).view());
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < order.size(); ++j) out[first + i][j] = rows[i][order[j]];
    }
  }

  /// The rotations of the columns lag by a round, so the diagonal is kept apart.
  const std::vector<float>& diagonal() const { return diagonal_; }

 private:
  void run_round(const Loop& loop, bool within_blocks, bool exchange) {
    const std::size_t parity = rounds_++ % 2;
    struct Piece {
      std::size_t first;
      std::size_t left;
      std::size_t right;
    };
    std::vector<Piece> pieces;
    for (std::size_t block = 0, first = 0; block < sizes_.size();) {
      const bool pair = block % 2 == parity && block + 1 < sizes_.size();
      pieces.push_back({first, sizes_[block], pair ? sizes_[block + 1] : 0});
      if (pair && exchange) std::swap(sizes_[block], sizes_[block + 1]);
      first += pieces.back().left + pieces.back().right;
      block += pair ? 2 : 1;
    }
    std::vector<Rotation> next(pieces.size());
    loop(pieces.size(), [&](std::size_t i) {
      next[i] = rotate(pieces[i].first, pieces[i].left, pieces[i].right, within_blocks, exchange);
    });
    pending_ = std::move(next);
  }

  /// Rows of the matrix, with the last round's rotations of the columns.
  Matrix<float> caught_up(View<float> rows) const {
    Matrix<float> result;
    result.reshape(rows.rows, rows.columns);
    for (std::size_t i = 0; pending_.empty() && i < rows.rows; ++i)
      std::copy_n(rows.band(i, 1).data, rows.columns, result[i]);
    for (const Rotation& rotation : pending_)
      multiply(rows.block(0, rotation.first, rows.rows, rotation.size), rotation.view().transposed(),
               result[0] + rotation.first, result.stride());
    return result;
  }

  Rotation rotate(std::size_t first, std::size_t left, std::size_t right, bool within_blocks, bool exchange) {
    const std::size_t size = left + right;
    const std::size_t order = matrix_.rows();
    Matrix<float> rows = caught_up(matrix_.view().band(first, size));

    Square corner{};
    Rotation rotation{first, size};
    for (std::size_t i = 0; i < size; ++i) {
      std::copy_n(rows[i] + first, size, corner[i].begin());
      rotation.vectors[i][i] = 1;
    }
    with_simd(chosen_simd(), [&](auto) {
      for (std::size_t p = 0; p < (within_blocks ? size : left); ++p) {
        for (std::size_t q = within_blocks ? p + 1 : left; q < size; ++q)
          annul(p, q, corner, rotation.vectors);
      }
    });
    const std::size_t shift = exchange ? left : 0;
    std::rotate(rotation.vectors.data(), rotation.vectors.data() + shift, rotation.vectors.data() + size);
    for (std::size_t i = 0; i < size; ++i)
      diagonal_[first + i] = corner[(i + shift) % size][(i + shift) % size];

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
};

}  // namespace

bool Eigenproblem::solve(const Loop& loop, Matrix<float>& a, Matrix<float>& root, int sweeps) {
  multiply(loop, root.view(), a.view(), vectors);
  multiply_symmetric(loop, vectors.view(), root.view().transposed(), a);
  BlockJacobi jacobi(a, root);
  for (int sweep = 0; sweep < sweeps; ++sweep) jacobi.sweep(loop);
  if (sweeps == 0) jacobi.rotate_neighbours(loop);
  if (!std::ranges::all_of(jacobi.diagonal(), [](float value) { return std::isfinite(value); })) return false;

  std::vector<std::size_t> order(a.rows());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) { return jacobi.diagonal()[i]; });
  values.clear();
  for (const std::size_t i : order) values.push_back(jacobi.diagonal()[i]);
  reduced.reshape(a.rows(), a.rows());
  for_bands(loop, a.rows(), [&](std::size_t first, std::size_t count) {
    const Matrix<float> rows = gathered(root, std::span(order).subspan(first, count));
    transpose(rows[0], rows.stride(), count, a.rows(), vectors[0] + first, vectors.stride());
    jacobi.write_band(order, first, count, reduced);
  });
  return true;
}

}  // namespace stabletree::sdp
