#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"

namespace stabletree::cli {

/// The most rows that are read of a batch's results or of a reference.
inline constexpr std::size_t most_result_rows = 1'000'000;

/// One instance's line in a batch's results. The members are the CSV's columns.
struct Row {
  std::string instance;
  std::optional<double> vertices;
  std::optional<double> edges;
  std::optional<double> conflicts;
  std::string method;
  std::string status;  ///< As in the JSON, or "error".
  std::string stop;
  std::optional<double> dual_value;
  std::optional<double> lower_bound;
  std::optional<double> upper_bound;
  std::optional<double> gap;
  std::optional<double> seconds;
  std::optional<double> threads;
  std::optional<double> known_lower;
  std::optional<double> known_upper;
  std::optional<double> lower_gap;  ///< How far each bound is behind the known one; negative if it is ahead.
  std::optional<double> upper_gap;
  std::string file;
  std::string checksum;  ///< Of the file's bytes. Empty if they cannot be read twice.
  std::string options;   ///< The flags that can change the result, but for --method and --threads.
  std::string error;

  void record(const Instance& solved, const Result& result);

  bool operator==(const Row&) const = default;
};

/// Whether the run converged or reached its --gap.
bool has_finished(const Row& row);

/// Both end with a newline.
std::string csv_header();
std::string csv_line(const Row& row);

/// Throws `Error` unless `content` holds a batch's results. `name` is the file's, for messages.
std::vector<Row> parse_rows(std::string_view content, std::string_view name);

}  // namespace stabletree::cli
