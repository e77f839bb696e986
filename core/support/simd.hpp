// Run-time choice of vector code. A kernel is written once, with plain loops or the compiler's vector types,
// and `with_simd` compiles it for each path by inlining it into a function with that target.
//
// All paths round alike, since the build never fuses a multiplication with an addition and no kernel sums
// across lanes. The one exception is the matrix product (core/sdp/dense/product.cpp), which fuses them on
// every path but x86-64's portable one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace stabletree {

enum class Simd : std::uint8_t { portable, avx2, avx512, neon };

std::string_view simd_name(Simd simd);

/// Those that this processor can run, the fastest last.
std::vector<Simd> supported_simd();

/// The supported path of this name, or the fastest for an empty one. Throws `Error` otherwise.
Simd simd_named(std::string_view name);

/// The path that the environment variable STABLETREE_SIMD names, as it was at the first call.
Simd chosen_simd();

/// What a kernel is told of its path.
template <std::size_t register_bytes, std::size_t register_count>
struct VectorUnit {
  static constexpr std::size_t bytes = register_bytes;
  static constexpr std::size_t registers = register_count;
};

// A typedef, since GCC drops the attribute from an alias that depends on a template parameter.
template <class T, std::size_t bytes>
struct VectorOf {
  typedef T Type __attribute__((vector_size(bytes)));  // NOLINT(modernize-use-using)
  static_assert(sizeof(Type) == bytes);
};

#ifdef __x86_64__

template <class Kernel>
[[gnu::target("avx2,fma,bmi,bmi2,popcnt"), gnu::flatten]] auto with_avx2(const Kernel& kernel) {
  return kernel(VectorUnit<32, 16>{});
}

template <class Kernel>
[[gnu::target("avx512f,avx512vl,avx512bw,avx512dq,fma,bmi,bmi2,popcnt"), gnu::flatten]] auto with_avx512(
    const Kernel& kernel) {
  return kernel(VectorUnit<64, 32>{});
}

#endif

/// Returns `kernel(VectorUnit)`. Clang inlines only that call, so what the kernel calls in turn must be
/// small, or marked `always_inline`.
template <class Kernel>
auto with_simd([[maybe_unused]] Simd simd, const Kernel& kernel) {
#ifdef __x86_64__
  if (simd == Simd::avx512) return with_avx512(kernel);
  if (simd == Simd::avx2) return with_avx2(kernel);
#elif defined(__aarch64__)
  if (simd == Simd::neon) return kernel(VectorUnit<16, 32>{});
#endif
  return kernel(VectorUnit<16, 16>{});
}

}  // namespace stabletree
