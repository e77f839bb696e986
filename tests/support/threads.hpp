#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <memory>

#include "core/support/budget.hpp"

namespace stabletree::test {

/// While it lives, an arena gets its threads even if the machine has fewer cores.
class ManyThreads {
  tbb::global_control control_{tbb::global_control::max_allowed_parallelism, 16};
};

template <class Task>
void on_threads(int threads, const Task& task) {
  const ManyThreads many;
  tbb::task_arena(threads).execute(task);
}

/// Limits that end a budget at its `polls`-th poll.
inline Budget::Limits stop_at_poll(std::uint64_t polls) {
  return {.interrupted = [polls, count = std::make_shared<std::atomic<std::uint64_t>>(0)] {
    return ++*count >= polls;
  }};
}

}  // namespace stabletree::test
