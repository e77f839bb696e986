#include "parallel/sdp/parallel_loop.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace stabletree::sdp {
namespace {

/// The rows of unused edges decay towards zero, and many processors crawl on subnormal numbers.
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

}  // namespace

void parallel_loop(std::size_t count, const std::function<void(std::size_t)>& body) {
  const auto run = [&](std::size_t i) {
    [[maybe_unused]] const FlushSubnormals flush;
    body(i);
  };
  if (count <= 1) {
    serial_loop(count, run);
    return;
  }
  // Isolated, so that a waiting thread cannot take up some long task of the caller's.
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context uncancelled(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, run, tbb::simple_partitioner{}, uncancelled);
  });
}

}  // namespace stabletree::sdp
