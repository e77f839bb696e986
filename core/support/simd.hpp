// Run-time choice of vector code. A kernel is written once, and compiled a second time for AVX2 by inlining
// it into a function with that target. Only files named *_avx2.cpp are built with flags of their own.
#pragma once

#include <cstdint>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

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

/// For iterations whose values decay towards zero: many processors crawl on subnormal numbers.
class FlushSubnormals {
#ifdef __x86_64__
 public:
  FlushSubnormals() { _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON); }
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
  ~FlushSubnormals() { _mm_setcsr(saved_); }

 private:
  unsigned saved_ = _mm_getcsr();
#endif
};

}  // namespace stabletree
