#include "core/sdp/dense/matrix.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/sdp/dense/transpose.hpp"

namespace stabletree::sdp {
namespace {

// The kernel's widest tile, and a multiple of its heights.
constexpr std::size_t task_side = 48;

/// Runs `body(row, column, height, width)` on the tiles of a lower triangle.
template <class Body>
void for_lower_tiles(const Loop& loop, std::size_t order, std::size_t height, const Body& body) {
  std::vector<std::pair<std::size_t, std::size_t>> corners;
  for (std::size_t row = 0; row < order; row += height) {
    for (std::size_t column = 0; column <= row; column += task_side) corners.emplace_back(row, column);
  }
  loop(corners.size(), [&](std::size_t task) {
    const auto [row, column] = corners[task];
    const std::size_t end = std::min(row + height, order);
    body(row, column, end - row, std::min(task_side, end - column));
  });
}

/// Copies what lies below the diagonal in a tile to its place above.
void mirror(Matrix<float>& matrix, std::size_t row, std::size_t column, std::size_t height,
            std::size_t width) {
  transpose(matrix[row] + column, matrix.stride(), height, std::min(width, row - column),
            matrix[column] + row, matrix.stride());
  for (std::size_t j = row; j < column + width; ++j) {
    for (std::size_t i = j + 1; i < row + height; ++i) matrix[j][i] = matrix[i][j];
  }
}

}  // namespace

void multiply(const Loop& loop, View<float> a, View<float> b, Matrix<float>& out) {
  out.reshape(a.rows, b.columns);
  const std::size_t across = block_count(b.columns, task_side);
  loop(block_count(a.rows, task_side) * across, [&](std::size_t task) {
    const std::size_t row = task / across * task_side;
    const std::size_t column = task % across * task_side;
    multiply(a.band(row, std::min(task_side, a.rows - row)),
             b.block(0, column, b.rows, std::min(task_side, b.columns - column)), out[row] + column,
             out.stride());
  });
}

void multiply_symmetric(const Loop& loop, View<float> a, View<float> b, Matrix<float>& out) {
  out.reshape(a.rows, a.rows);
  // A small result comes from long sums, so it is cut finer.
  for_lower_tiles(loop, a.rows, a.rows < a.columns ? thin_band : task_side,
                  [&](std::size_t row, std::size_t column, std::size_t height, std::size_t width) {
                    multiply(a.band(row, height), b.block(0, column, b.rows, width), out[row] + column,
                             out.stride());
                    mirror(out, row, column, height, width);
                  });
}

void symmetrise(const Loop& loop, Matrix<float>& matrix) {
  for_lower_tiles(loop, matrix.rows(), task_side,
                  [&](std::size_t row, std::size_t column, std::size_t height, std::size_t width) {
                    alignas(64) std::array<float, task_side * task_side>
                        upper;  // NOLINT(*-member-init): written before it is read
                    with_simd(chosen_simd(), [&](auto) {
                      transpose(matrix[column] + row, matrix.stride(), width, height, upper.data(),
                                task_side);
                      for (std::size_t i = 0; i < height; ++i) {
                        float* const lower = matrix[row + i] + column;
                        for (std::size_t j = 0; j < width; ++j)
                          lower[j] = (lower[j] + upper[i * task_side + j]) / 2;
                      }
                    });
                    if (row != column) mirror(matrix, row, column, height, width);
                  });
}

}  // namespace stabletree::sdp
