#include "core/sdp/dense/matrix.hpp"

#include <algorithm>

namespace stabletree::sdp {
namespace {

// Columns to a task: with fewer, the band of a would be fetched too often.
constexpr std::size_t task_width = 48;

}  // namespace

void multiply(const Loop& loop, View<float> a, View<float> b, Matrix<float>& out) {
  out.reshape(a.rows, b.columns);
  const std::size_t across = block_count(b.columns, task_width);
  loop(block_count(a.rows, band_height) * across, [&](std::size_t task) {
    const std::size_t row = task / across * band_height;
    const std::size_t column = task % across * task_width;
    multiply(a.band(row, std::min(band_height, a.rows - row)),
             b.block(0, column, b.rows, std::min(task_width, b.columns - column)), out[row] + column,
             out.stride());
  });
}

void multiply_symmetric(const Loop& loop, View<float> a, View<float> b, Matrix<float>& out) {
  out.reshape(a.rows, a.rows);
  // A small result comes from long sums, so it is cut finer.
  const std::size_t height = a.rows < a.columns ? band_height / 2 : band_height;
  std::vector<std::pair<std::size_t, std::size_t>> corners;
  for (std::size_t row = 0; row < a.rows; row += height) {
    for (std::size_t column = 0; column <= row; column += height) corners.emplace_back(row, column);
  }
  loop(corners.size(), [&](std::size_t task) {
    const auto [row, column] = corners[task];
    const std::size_t last_row = std::min(row + height, a.rows);
    const std::size_t last_column = std::min(column + height, a.rows);
    multiply(a.band(row, last_row - row), b.block(0, column, b.rows, last_column - column), out[row] + column,
             out.stride());
    for (std::size_t j = column; j < last_column; ++j) {
      float* mirror = out[j];
      for (std::size_t i = std::max(row, j + 1); i < last_row; ++i) mirror[i] = out[i][j];
    }
  });
}

}  // namespace stabletree::sdp
