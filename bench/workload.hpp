// What the Google Benchmark programs share. A case's first three arguments are vertices, edges and conflicts.
#pragma once

#include <benchmark/benchmark.h>
#include <oneapi/tbb/task_arena.h>

#include <initializer_list>

#include "core/generate/generator.hpp"
#include "core/weights/scale.hpp"
#include "parallel/machine/cpu_count.hpp"
#include "parallel/machine/parallel_loop.hpp"

namespace stabletree {

inline Instance planted_instance(const benchmark::State& state) {
  const auto argument = [&](std::size_t index) { return static_cast<std::uint32_t>(state.range(index)); };
  return generate({argument(0), argument(1), argument(2), 1, Family::planted}).instance;
}

inline Problem planted_problem(const benchmark::State& state) {
  const Instance instance = planted_instance(state);
  return make_problem(instance, Scale(instance));
}

inline void count_rate(benchmark::State& state, const char* name, std::uint64_t total) {
  state.counters[name] = {static_cast<double>(total), benchmark::Counter::kIsRate};
}

/// Each size at 1, 2, 4, ... threads and at all CPUs, which become the fourth argument. The CPU time is that
/// of all threads, and rates go by the clock.
inline void by_threads(benchmark::internal::Benchmark* cases,
                       std::initializer_list<std::array<std::int64_t, 3>> sizes) {
  cases->ArgNames({"vertices", "edges", "conflicts", "threads"})
      ->MeasureProcessCPUTime()
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
  for (const auto& [vertices, edges, conflicts] : sizes) {
    for (const unsigned threads : thread_counts(usable_cpus()))
      cases->Args({vertices, edges, conflicts, threads});
  }
}

template <class Task>
void in_arena(const benchmark::State& state, const Task& task) {
  tbb::task_arena(static_cast<int>(state.range(3))).execute(task);
}

}  // namespace stabletree
