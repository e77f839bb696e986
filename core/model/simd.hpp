// Run-time choice of vector code. A kernel is written once, and compiled a second time for AVX2 by inlining
// it into a function with that target. Only files named *_avx2.cpp are built with flags of their own.
#pragma once

#include <cstdint>

namespace stabletree {

enum class Simd : std::uint8_t { portable, avx2 };

#if defined(__x86_64__)

inline Simd best_simd() {
  const bool supported = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  return supported ? Simd::avx2 : Simd::portable;
}

// Fused multiply-add is left off, so that both paths round alike and a search visits the same nodes.
template <class Kernel>
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] auto with_avx2(const Kernel& kernel) {
  return kernel();
}

#else

inline Simd best_simd() { return Simd::portable; }

template <class Kernel>
auto with_avx2(const Kernel& kernel) {
  return kernel();
}

#endif

template <class Kernel>
auto with_simd(Simd simd, const Kernel& kernel) {
  return simd == Simd::avx2 ? with_avx2(kernel) : kernel();
}

}  // namespace stabletree
