#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "tools/batch/row.hpp"

namespace stabletree::cli {

/// The best known bounds of named instances.
class Reference {
 public:
  /// An empty path gives an empty reference. Throws `Error`.
  explicit Reference(const std::filesystem::path& path);

  /// Sets the row's known values and its gaps to them.
  void annotate(Row& row) const;

 private:
  struct Known {
    std::optional<double> lower;
    std::optional<double> upper;
  };

  std::map<std::string, Known> known_;
};

}  // namespace stabletree::cli
