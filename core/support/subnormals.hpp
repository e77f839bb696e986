#pragma once

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace stabletree {

/// For iterations whose values decay towards zero: many x86-64 processors crawl on subnormal numbers.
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
