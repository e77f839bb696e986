#pragma once

#include <span>
#include <string>

#include "tools/batch/methods_table.hpp"
#include "tools/report/chart.hpp"
#include "tools/report/run_record.hpp"

namespace stabletree::cli {

/// One HTML page with no scripts, which loads nothing.
std::string report_page(Records records);

/// An origin that all runs share need not be in every label. This takes it from them, and returns it.
std::string take_common_origin(std::span<RunRecord> runs);

/// The scores of all machines, and each one's workloads. Empty if there are no records.
std::string benchmark_section(std::span<const BenchmarkRecord> records);

/// The bound and best tree over time by phase, and the time of each technique.
std::string run_section(const RunRecord& run);

/// For each instance with several runs, their bounds and trees over time. Empty if there is none.
std::string comparison_section(std::span<const RunRecord> runs);

/// The bounds, and dashed the trees, of runs over time. They must have a history.
Chart progress_chart(std::span<const RunRecord> runs);

/// A setting counts as a method. The threads are in its name only if they differ.
std::vector<Contender> contenders_of(std::span<const RunRecord> runs);

/// For each setting, the share of the instances on which its bound is within a given distance of the best.
Chart quality_chart(std::span<const RunRecord> runs);
/// That, with each setting's mean and the table of bounds. Empty unless there are several settings.
std::string quality_section(std::span<const RunRecord> runs);

/// Speed-up and efficiency against threads. Empty unless some runs differ only in their threads.
std::string scaling_section(std::span<const RunRecord> runs);

/// Dolan and Moré's performance profile.
Chart profile_chart(std::span<const RunRecord> runs);
/// That, and how many instances finish within each time.
std::string profile_section(std::span<const RunRecord> runs);

}  // namespace stabletree::cli
