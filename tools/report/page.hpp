#pragma once

#include <span>
#include <string>

#include "tools/report/run_record.hpp"

namespace stabletree::cli {

/// One HTML page with no scripts, which loads nothing.
std::string report_page(Records records);

/// The scores of all machines, and each one's workloads. Empty if there are no records.
std::string benchmark_section(std::span<const BenchmarkRecord> records);

/// The bound and best tree over time by phase, and the time of each technique.
std::string run_section(const RunRecord& run);

/// For each instance with several runs, their bounds and trees over time. Empty if there is none.
std::string comparison_section(std::span<const RunRecord> runs);

/// Speed-up and efficiency against threads. Empty unless some runs differ only in their threads.
std::string scaling_section(std::span<const RunRecord> runs);

/// The performance profile, and how many instances finish within each time.
std::string profile_section(std::span<const RunRecord> runs);

}  // namespace stabletree::cli
