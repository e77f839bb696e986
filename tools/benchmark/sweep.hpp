#pragma once

#include "tools/benchmark/record.hpp"
#include "tools/benchmark/workload.hpp"

namespace stabletree::cli {

struct SweepRequest {
  std::vector<unsigned> threads;  ///< In any order. If empty, `thread_counts` of this machine.
  bool quick = false;
  bool quiet = false;
  std::span<const Workload> workloads = standard_workloads();  ///< Tests have smaller ones.
};

/// Times every workload at every thread count. Throws `BenchmarkFailure`.
BenchmarkRecord run_sweep(const SweepRequest& request);

}  // namespace stabletree::cli
