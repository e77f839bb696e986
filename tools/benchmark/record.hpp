#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "parallel/machine/description.hpp"

namespace stabletree::cli {

/// One workload at one thread count.
struct Timing {
  std::string name;
  unsigned threads = 0;
  double seconds = 0;  ///< The median of the repeats.
  std::uint64_t work = 0;
  std::string signature;
  std::uint64_t repeats = 1;

  /// Counted work in a millisecond, so about 1,000 for a core that takes a microsecond for a unit.
  double throughput() const { return static_cast<double>(work) / seconds / 1'000; }
};

struct Score {
  unsigned threads = 0;
  double score = 0;
};

/// The result of a benchmark. Timings are by workload, and then, like the scores, by rising threads.
struct BenchmarkRecord {
  Machine machine;
  std::string version;
  std::vector<Timing> timings;
  std::vector<Score> scores;

  /// Equal if the same workloads did the same work, whatever the threads.
  std::string signature() const;

  /// Over the fewest threads, which count as fully efficient.
  double speed_up(const Timing& timing) const;
  double speed_up(const Score& score) const;
};

/// For each thread count, the geometric mean of the throughputs.
std::vector<Score> scores_of(std::span<const Timing> timings);

/// One record from several of the same machine, version and signature, with the medians where they overlap.
BenchmarkRecord pooled(std::span<const BenchmarkRecord> records);

std::string signature_text(std::uint64_t signature);

/// There must be at least one.
double median_of(std::vector<double> values);

}  // namespace stabletree::cli
