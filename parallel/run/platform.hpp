#pragma once

#include <oneapi/tbb/task_arena.h>

#include "core/search/subproblem.hpp"
#include "core/support/simd.hpp"
#include "parallel/machine/help_meter.hpp"
#include "parallel/machine/parallel_loop.hpp"
#include "parallel/run/route.hpp"

namespace stabletree {

/// Hears of each node of a search once it is expanded.
using NodeObserver = std::function<void(const Node& node, std::span<Node> children)>;

/// What a run is built on. Only tests and measurements change it.
struct Platform {
  SizeLimits size_limits{};
  Simd simd = best_simd();
  Loop loop = parallel_loop;
  NodeObserver on_node = nullptr;
  /// The cores to plan for; 0 means those of the current arena.
  std::size_t planned_cores = 0;
  std::shared_ptr<HelpMeter> help = std::make_shared<HelpMeter>();

  std::size_t cores() const {
    return planned_cores > 0 ? planned_cores : tbb::this_task_arena::max_concurrency();
  }
};

/// The same, with a loop that reports to its meter.
inline Platform metered(Platform platform) {
  platform.loop = [loop = std::move(platform.loop), help = platform.help](std::size_t count,
                                                                          const auto& body) {
    if (count <= 1) return loop(count, body);
    help->time_wait([&] { loop(count, [&](std::size_t i) { help->time_task([&] { body(i); }); }); });
  };
  return platform;
}

}  // namespace stabletree
