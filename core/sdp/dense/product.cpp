// The kernel of the matrix product. This file alone is compiled with fused multiply-add.
//
// Each entry is one chain of multiply-adds, in the order of the inner index. So the result does not depend on
// the shape of a tile, and the vector paths agree to the bit.
#include <algorithm>
#include <array>
#include <cstring>

#include "core/sdp/dense/matrix.hpp"
#include "core/sdp/dense/transpose.hpp"

namespace stabletree::sdp {
namespace {

// A panel of b takes half of a 32 KiB first-level cache.
constexpr std::size_t panel_bytes = 16'384;

/// Tiles that are `vectors` wide.
template <class T, class Unit, std::size_t vectors>
struct Tiling {
  using Vector = typename VectorOf<T, Unit::bytes>::Type;
  static constexpr std::size_t lanes = Unit::bytes / sizeof(T);
  static constexpr std::size_t width = vectors * lanes;
  // Sixteen registers hold six rows of two vectors, with two vectors of b and one of a. More than eight rows
  // would run out of registers for their addresses.
  static constexpr std::size_t height = Unit::registers > 16 ? 8 : 6;
  static constexpr std::size_t panel_depth = panel_bytes / (vectors * Unit::bytes);

  /// Rows of b that are a whole tile wide: b's own if they will do, or else copies in `panel`.
  [[gnu::always_inline]] static View<T> pack(View<T> b, T* panel) {
    if (b.columns == width && b.column_step == 1) return b;
    if (b.columns < width) std::fill_n(panel, b.rows * width, T{0});
    if (b.column_step == 1) {
      for (std::size_t k = 0; k < b.rows; ++k)
        copy_row(b.data + k * b.row_step, b.columns, panel + k * width);
    } else {
      transpose(b.data, b.column_step, b.columns, b.rows, panel, width);
    }
    return {panel, b.rows, width, width, 1};
  }

  // A call of memcpy would take longer than the copy.
  [[gnu::always_inline]] static void copy_row(const T* from, std::size_t count, T* to) {
    for (std::size_t j = 0; j < width; ++j) {
      if (j < count) to[j] = from[j];
    }
  }

  /// A whole tile of `out` becomes sign·a·b, added to what is there if `keep`.
  [[gnu::always_inline]] static void tile(View<T> a, View<T> b, T* out, std::size_t stride, T sign,
                                          bool keep) {
    std::array<const T*, height> rows{};
    // std::array would drop the vector attribute.
    Vector sums[height][vectors];  // NOLINT(*-avoid-c-arrays)
#pragma GCC unroll 8
    for (std::size_t i = 0; i < height; ++i) {
      rows[i] = a.data + std::min(i, a.rows - 1) * a.row_step;
#pragma GCC unroll 3
      for (std::size_t v = 0; v < vectors; ++v) {
        Vector old{};
        if (keep) std::memcpy(&old, out + i * stride + v * lanes, sizeof(old));
        sums[i][v] = sign * old;
      }
    }
    for (std::size_t k = 0; k < a.columns; ++k) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < height; ++i) {
        const T factor = rows[i][k * a.column_step];
#pragma GCC unroll 3
        for (std::size_t v = 0; v < vectors; ++v) {
          Vector part;
          std::memcpy(&part, b.data + k * b.row_step + v * lanes, sizeof(part));
          sums[i][v] += factor * part;
        }
      }
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < height; ++i) {
#pragma GCC unroll 3
      for (std::size_t v = 0; v < vectors; ++v) {
        const Vector sum = sign * sums[i][v];
        std::memcpy(out + i * stride + v * lanes, &sum, sizeof(sum));
      }
    }
  }

  /// For a `b` that is at most one tile wide. A tile at the border is made aside, and copied.
  [[gnu::always_inline]] static void strip(View<T> a, View<T> b, T* out, std::size_t stride, Store store) {
    alignas(64) std::array<T, panel_depth * width> panel;  // NOLINT(*-member-init): packed before it is read
    alignas(64) std::array<T, height * width> border;      // NOLINT(*-member-init)
    for (std::size_t k = 0; k < a.columns; k += panel_depth) {
      const std::size_t depth = std::min(panel_depth, a.columns - k);
      const bool keep = store == Store::subtract || k > 0;
      const View<T> packed = pack(b.band(k, depth), panel.data());
      for (std::size_t i = 0; i < a.rows; i += height) {
        const std::size_t rows = std::min(height, a.rows - i);
        const bool whole = rows == height && b.columns == width;
        if (!whole && keep) border.fill(0);
        for (std::size_t r = 0; !whole && keep && r < rows; ++r)
          copy_row(out + (i + r) * stride, b.columns, &border[r * width]);
        tile(a.block(i, k, rows, depth), packed, whole ? out + i * stride : border.data(),
             whole ? stride : width, store == Store::subtract ? T{-1} : T{1}, keep);
        for (std::size_t r = 0; !whole && r < rows; ++r)
          copy_row(&border[r * width], b.columns, out + (i + r) * stride);
      }
    }
  }

  /// Covers the columns with tiles of this width, and the rest with narrower ones.
  [[gnu::always_inline]] static void multiply(View<T> a, View<T> b, T* out, std::size_t stride, Store store) {
    std::size_t j = 0;
    for (; j + width - lanes < b.columns; j += width)
      strip(a, b.block(0, j, b.rows, std::min(width, b.columns - j)), out + j, stride, store);
    if constexpr (vectors > 1) {
      if (j < b.columns)
        Tiling<T, Unit, vectors - 1>::multiply(a, b.block(0, j, b.rows, b.columns - j), out + j, stride,
                                               store);
    }
  }
};

}  // namespace

template <class T>
void multiply(View<T> a, View<T> b, T* out, std::size_t stride, Store store, Simd simd) {
  if (a.columns == 0 && store == Store::assign) {
    for (std::size_t i = 0; i < a.rows; ++i) std::fill_n(out + i * stride, b.columns, T{0});
  }
  with_simd(simd, [&]<class Unit>(Unit) {
    Tiling<T, Unit, (Unit::registers > 16 ? 3 : 2)>::multiply(a, b, out, stride, store);
  });
}

template void multiply(View<float>, View<float>, float*, std::size_t, Store, Simd);
template void multiply(View<double>, View<double>, double*, std::size_t, Store, Simd);

}  // namespace stabletree::sdp
