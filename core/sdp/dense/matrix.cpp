#include "core/sdp/dense/matrix.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace stabletree::sdp {
namespace {

// Six rows of two vectors, with two vectors of b and one of a, fill the sixteen registers.
constexpr std::size_t tile_height = 6;
// A packed panel of b this deep takes half of a 32 KiB first-level cache.
constexpr std::size_t panel_depth = 256;
// Columns to a task: with fewer, the band of a would be fetched too often.
constexpr std::size_t task_width = 32;

template <class T, std::size_t Bytes>
struct Tiling {
  using Vector [[gnu::vector_size(Bytes)]] = T;
  static constexpr std::size_t lanes = Bytes / sizeof(T);
  static constexpr std::size_t width = 2 * lanes;

  [[gnu::always_inline]] static void pack(View<T> b, T* panel) {
    if (b.columns == width && b.column_step == 1) {
      for (std::size_t k = 0; k < b.rows; ++k)
        std::memcpy(panel + k * width, b.data + k * b.row_step, 2 * Bytes);
      return;
    }
    if (b.columns < width) std::fill_n(panel, b.rows * width, T{0});
    for (std::size_t j = 0; j < b.columns; ++j) {
      for (std::size_t k = 0; k < b.rows; ++k)
        panel[k * width + j] = b.data[k * b.row_step + j * b.column_step];
    }
  }

  /// out = sign·a·panel, added to what is there if `keep`.
  [[gnu::always_inline]] static void tile(View<T> a, const T* panel, std::size_t columns, T* out,
                                          std::size_t stride, T sign, bool keep) {
    std::array<const T*, tile_height> rows{};
    for (std::size_t i = 0; i < tile_height; ++i) rows[i] = a.data + std::min(i, a.rows - 1) * a.row_step;
    // std::array would drop the vector attribute.
    Vector sums[tile_height][2] = {};  // NOLINT(*-avoid-c-arrays)
    for (std::size_t k = 0; k < a.columns; ++k) {
      Vector left;
      Vector right;
      std::memcpy(&left, panel + k * width, Bytes);
      std::memcpy(&right, panel + k * width + lanes, Bytes);
#pragma GCC unroll 6
      for (std::size_t i = 0; i < tile_height; ++i) {
        const T factor = rows[i][k * a.column_step];
        sums[i][0] += factor * left;
        sums[i][1] += factor * right;
      }
    }
#pragma GCC unroll 6
    for (std::size_t i = 0; i < tile_height; ++i) {
      if (i >= a.rows) break;
      T* row = out + i * stride;
      put(sign * sums[i][0], row, std::min(columns, lanes), keep);
      if (columns > lanes) put(sign * sums[i][1], row + lanes, columns - lanes, keep);
    }
  }

  [[gnu::always_inline]] static void put(const Vector& sum, T* out, std::size_t count, bool keep) {
    if (count == lanes) {
      Vector result{};
      if (keep) std::memcpy(&result, out, Bytes);
      result += sum;
      std::memcpy(out, &result, Bytes);
    } else {
      std::array<T, lanes> parts{};
      std::memcpy(parts.data(), &sum, Bytes);
      for (std::size_t j = 0; j < count; ++j) out[j] = (keep ? out[j] : T{0}) + parts[j];
    }
  }

  [[gnu::always_inline]] static void multiply(View<T> a, View<T> b, T* out, std::size_t stride, Store store) {
    alignas(64) std::array<T, panel_depth * width> panel;  // NOLINT(*-member-init): packed before it is read
    const bool subtract = store == Store::subtract;
    for (std::size_t k = 0; k < a.columns; k += panel_depth) {
      const std::size_t depth = std::min(panel_depth, a.columns - k);
      for (std::size_t j = 0; j < b.columns; j += width) {
        const std::size_t columns = std::min(width, b.columns - j);
        pack(b.block(k, j, depth, columns), panel.data());
        for (std::size_t i = 0; i < a.rows; i += tile_height) {
          tile(a.block(i, k, std::min(tile_height, a.rows - i), depth), panel.data(), columns,
               out + i * stride + j, stride, subtract ? T{-1} : T{1}, subtract || k > 0);
        }
      }
    }
  }
};

#ifdef __x86_64__
template <class T>
[[gnu::target("avx2,fma")]] void multiply_avx2(View<T> a, View<T> b, T* out, std::size_t stride,
                                               Store store) {
  Tiling<T, 32>::multiply(a, b, out, stride, store);
}
#endif

}  // namespace

template <class T>
void multiply(View<T> a, View<T> b, T* out, std::size_t stride, Store store, [[maybe_unused]] Kernel kernel) {
  if (a.columns == 0 && store == Store::assign) {
    for (std::size_t i = 0; i < a.rows; ++i) std::fill_n(out + i * stride, b.columns, T{0});
  }
#ifdef __x86_64__
  if (kernel == Kernel::fastest && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    multiply_avx2(a, b, out, stride, store);
    return;
  }
#endif
  Tiling<T, 16>::multiply(a, b, out, stride, store);
}

template void multiply(View<float>, View<float>, float*, std::size_t, Store, Kernel);
template void multiply(View<double>, View<double>, double*, std::size_t, Store, Kernel);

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
