#include "parallel/large/size_limits.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace stabletree {
namespace {

// About what a task holds, and what all may hold together.
constexpr std::size_t bytes_per_edge = 150;
constexpr std::size_t bytes_per_conflict = 20;
constexpr std::size_t most_bytes = 1'000'000'000;

}  // namespace

std::size_t heuristic_task_count(const ConflictGraph& conflicts) {
  const std::size_t bytes =
      1 + bytes_per_edge * conflicts.edge_count() + bytes_per_conflict * conflicts.conflict_count();
  return std::clamp<std::size_t>(most_bytes / bytes, 1, tbb::this_task_arena::max_concurrency());
}

}  // namespace stabletree
