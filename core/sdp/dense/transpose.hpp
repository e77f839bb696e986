#pragma once

#include <cstddef>
#include <cstring>

#include "core/support/simd.hpp"

namespace stabletree::sdp {

/// out[j][i] = in[i][j] for a block of `rows` × `columns`, which must not overlap its image.
template <class T>
[[gnu::always_inline]] inline void transpose(const T* in, std::size_t in_stride, std::size_t rows,
                                             std::size_t columns, T* out, std::size_t out_stride) {
  using Four = typename VectorOf<T, 4 * sizeof(T)>::Type;
  const std::size_t whole_rows = rows / 4 * 4;
  const std::size_t whole_columns = columns / 4 * 4;
  for (std::size_t i = 0; i < whole_rows; i += 4) {
    for (std::size_t j = 0; j < whole_columns; j += 4) {
      Four a;
      Four b;
      Four c;
      Four d;
      std::memcpy(&a, in + i * in_stride + j, sizeof(Four));
      std::memcpy(&b, in + (i + 1) * in_stride + j, sizeof(Four));
      std::memcpy(&c, in + (i + 2) * in_stride + j, sizeof(Four));
      std::memcpy(&d, in + (i + 3) * in_stride + j, sizeof(Four));
      const Four even_ab = __builtin_shufflevector(a, b, 0, 4, 2, 6);
      const Four odd_ab = __builtin_shufflevector(a, b, 1, 5, 3, 7);
      const Four even_cd = __builtin_shufflevector(c, d, 0, 4, 2, 6);
      const Four odd_cd = __builtin_shufflevector(c, d, 1, 5, 3, 7);
      a = __builtin_shufflevector(even_ab, even_cd, 0, 1, 4, 5);
      b = __builtin_shufflevector(odd_ab, odd_cd, 0, 1, 4, 5);
      c = __builtin_shufflevector(even_ab, even_cd, 2, 3, 6, 7);
      d = __builtin_shufflevector(odd_ab, odd_cd, 2, 3, 6, 7);
      std::memcpy(out + j * out_stride + i, &a, sizeof(Four));
      std::memcpy(out + (j + 1) * out_stride + i, &b, sizeof(Four));
      std::memcpy(out + (j + 2) * out_stride + i, &c, sizeof(Four));
      std::memcpy(out + (j + 3) * out_stride + i, &d, sizeof(Four));
    }
  }
  for (std::size_t i = whole_columns < columns ? 0 : whole_rows; i < rows; ++i) {
    for (std::size_t j = i < whole_rows ? whole_columns : 0; j < columns; ++j)
      out[j * out_stride + i] = in[i * in_stride + j];
  }
}

}  // namespace stabletree::sdp
