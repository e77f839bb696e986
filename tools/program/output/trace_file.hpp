#pragma once

#include <optional>
#include <string>

#include "core/io/bytes/output_file.hpp"
#include "stabletree/options.hpp"

namespace stabletree::cli {

/// The CSV trace. It keeps every ascent step, tree and change of phase, and thins the rows between them.
class TraceFile {
 public:
  /// Throws `Error` if the path cannot be written.
  explicit TraceFile(const std::filesystem::path& path);

  /// Before the first row: adds columns for the names of each step's edge, if the instance has names. It is
  /// read during `observe` only.
  void name_edges(const Instance& instance);

  void observe(const Progress& progress);

  /// Writes the last state too. Throws `Error`.
  void commit();

 private:
  void write_header();
  void write_row();

  OutputFile file_;
  const Instance* named_ = nullptr;
  std::string no_names_;  // the empty cells of a row that is no step
  bool has_header_ = false;
  std::string phase_;
  Progress latest_;  // its phase is `phase_`
  double written_seconds_ = 0;
  bool pending_ = false;
};

}  // namespace stabletree::cli
