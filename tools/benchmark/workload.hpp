// A workload is one kind of trial on several generated instances at once, in one arena. A single instance
// would leave most of 128 cores waiting for its root, its master or its next iteration.
#pragma once

#include <span>
#include <stdexcept>
#include <string_view>

#include "tools/benchmark/trials.hpp"

namespace stabletree::cli {

/// Two for each of 128 cores, as a deterministic run wants. It is the same on every machine, as is the work.
inline constexpr unsigned benchmark_workers = 256;

struct Workload {
  std::string_view name;
  std::unique_ptr<Trial> (*trial)(const Trial::Setting&);
  std::size_t instances;
  std::uint32_t vertices;
  std::uint32_t edges;
  std::uint32_t conflicts;
  Work work;  ///< The limit for each instance.
};

std::span<const Workload> standard_workloads();

/// A run gave a wrong answer, or another one than the run before.
class BenchmarkFailure : public std::logic_error {
 public:
  BenchmarkFailure(std::string_view workload, std::string_view cause);
};

using Specimens = std::vector<std::unique_ptr<const Specimen>>;

/// On the current arena, as is all that follows.
Specimens specimens_of(const Workload& workload);

/// One run of a workload, set up and ready to be timed.
class WorkloadRun {
 public:
  struct Outcome {
    Work work;
    std::uint64_t steps;
    std::uint64_t signature;  ///< Of every instance's work and answer.
  };

  /// The workload and the specimens must outlive it.
  WorkloadRun(const Workload& workload, const Specimens& specimens, Platform platform = {});

  void run();

  /// After the run.
  Outcome conclude();

  /// After that. Throws `BenchmarkFailure` if an answer is wrong, or the run took no step.
  void check() const;

 private:
  struct Entry {
    std::optional<Budget> budget;
    std::unique_ptr<Trial> trial;
    Answer answer;
  };

  const Workload& workload_;
  const Specimens& specimens_;
  const Options options_;
  const Platform platform_;
  std::vector<Entry> entries_;
};

}  // namespace stabletree::cli
