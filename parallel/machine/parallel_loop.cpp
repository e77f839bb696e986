#include "parallel/machine/parallel_loop.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace stabletree {

void parallel_loop(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count <= 1) return serial_loop(count, body);
  // Isolated, so that a waiting thread cannot take up some long task of the caller's, and so that every index
  // runs even if the caller's task group is cancelled.
  tbb::this_task_arena::isolate([&] {
    tbb::task_group_context uncancelled(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, body, tbb::simple_partitioner{}, uncancelled);
  });
}

}  // namespace stabletree
