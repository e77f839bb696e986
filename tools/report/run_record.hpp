#pragma once

#include <filesystem>
#include <vector>

#include "stabletree/result.hpp"
#include "tools/batch/row.hpp"
#include "tools/program/output/history.hpp"

namespace stabletree::cli {

/// A run as it was saved. One from a batch's CSV has only its row.
struct RunRecord {
  Row row;
  std::vector<Phase> phases;
  std::vector<Moment> history;
  double work = 0;
  std::string source{};  ///< The file that it was read from.
};

/// Equal for the runs on one instance.
std::string instance_key(const Row& row);

/// The method and its options, as on the command line; and the same with the threads.
std::string method_of(const Row& row);
std::string setting_of(const Row& row);

/// Whether the run converged or reached its --gap.
bool has_finished(const Row& row);

/// Reads one or more JSON results, or a batch's CSV; the content decides. Throws `Error`.
std::vector<RunRecord> read_runs(const std::filesystem::path& path);

}  // namespace stabletree::cli
