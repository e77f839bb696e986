#pragma once

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "core/support/simd.hpp"
#include "parallel/machine/parallel_loop.hpp"
#include "parallel/machine/size_limits.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

enum class JobEvent : std::uint8_t { handed_out, begun, evaluated, committing };

/// What a run is built on. Only tests and measurements change what the options do not.
struct Platform {
  /// In a deterministic run a job waits for its turn to be committed, so each core needs a second one to do.
  static constexpr std::size_t deterministic_workers_per_core = 2;

  SizeLimits size_limits{};
  Simd simd = chosen_simd();
  Loop loop = parallel_loop;
  std::function<void(JobEvent, const void* job)> on_job = nullptr;
  bool deterministic = false;
  std::size_t planned_workers = 0;  ///< With 0 they follow the current arena.

  Platform with(const Options& options) && {
    deterministic = options.deterministic;
    planned_workers = options.workers;
    return std::move(*this);
  }

  std::size_t workers_per_core() const { return deterministic ? deterministic_workers_per_core : 1; }
  std::size_t workers() const {
    return planned_workers > 0 ? planned_workers
                               : workers_per_core() * tbb::this_task_arena::max_concurrency();
  }
  /// The cores to plan for. Only these and the workers may affect a result, and never the threads.
  std::size_t cores() const { return std::max<std::size_t>(workers() / workers_per_core(), 1); }
};

}  // namespace stabletree
