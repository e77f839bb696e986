#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "core/io/bytes/descriptor.hpp"
#include "tools/batch/row.hpp"

namespace stabletree::cli {

/// A batch's CSV file. It only grows, a whole line at a time under a lock, so a kill costs at most the line
/// being written and several batches may share it.
class Journal {
 public:
  /// Creates the file or reads it. Throws `Error`, and changes nothing, if it holds anything else.
  Journal(const std::filesystem::path& path, bool match_threads);

  /// An earlier result for a file of the same name and content, under the same settings.
  std::optional<Row> find(const Row& wanted) const;

  /// Throws `Error`.
  void append(const Row& row);

 private:
  std::string key_of(const Row& row) const;
  std::string read_from(off_t offset) const;
  void append_line(std::string_view line);
  [[noreturn]] void fail() const;

  std::string name_;
  bool match_threads_;
  Descriptor file_;
  std::map<std::string, Row> results_;
  std::set<std::string> failures_;
};

}  // namespace stabletree::cli
