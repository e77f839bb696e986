// Eight floats at once, for loops that `with_simd` compiles. All of this is inlined, since the vector paths
// would pass a vector differently.
#pragma once

#include <cstdint>
#include <cstring>
#include <initializer_list>

namespace stabletree {

using Floats = float __attribute__((vector_size(32)));

template <class Vector = Floats, class Value>
[[gnu::always_inline]] inline Vector load(const Value* values) {
  Vector vector;
  std::memcpy(&vector, values, sizeof(vector));
  return vector;
}

template <class Vector, class Value>
[[gnu::always_inline]] inline void save(Value* values, const Vector& vector) {
  std::memcpy(values, &vector, sizeof(vector));
}

template <class Vector = Floats, class Value>
[[gnu::always_inline]] inline Vector gather(const Value* values, const std::uint32_t* at) {
  return Vector{values[at[0]], values[at[1]], values[at[2]], values[at[3]],
                values[at[4]], values[at[5]], values[at[6]], values[at[7]]};
}

/// The nearest point with a, b ≥ 0 and a + b ≤ 1.
[[gnu::always_inline]] inline void project_on_triangle(Floats& a, Floats& b) {
  const Floats zero{};
  const Floats excess = (a + b - 1) / 2;
  for (Floats* value : {&a, &b}) {
    *value -= excess > zero ? excess : zero;
    *value = *value > zero ? *value : zero;
    *value = *value < 1 ? *value : zero + 1;
  }
}

}  // namespace stabletree
