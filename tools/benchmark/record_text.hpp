#pragma once

#include "tools/batch/table.hpp"
#include "tools/benchmark/record.hpp"

namespace stabletree::cli {

/// "AMD EPYC, 64 cores, avx2"
std::string machine_text(const Machine& machine);

/// A row for each workload and thread count.
Table timing_table(const BenchmarkRecord& record);

/// The machine, that table and the scores, for a terminal.
std::string benchmark_text(const BenchmarkRecord& record);

}  // namespace stabletree::cli
