#pragma once

#include <optional>
#include <string>

#include "core/io/output_file.hpp"
#include "stabletree/options.hpp"

namespace stabletree::cli {

/// The CSV trace. It keeps every ascent step, tree and change of phase, and thins the rows between them.
class TraceFile {
 public:
  /// Throws `Error` if the path cannot be written.
  explicit TraceFile(const std::filesystem::path& path);

  void observe(const Progress& progress);

  /// Writes the last state too. Throws `Error`.
  void commit();

 private:
  void write_row();

  OutputFile file_;
  std::string phase_;
  Progress latest_;  // its phase is `phase_`
  double written_seconds_ = 0;
  bool pending_ = false;
};

}  // namespace stabletree::cli
