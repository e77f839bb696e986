#pragma once

#include <cstddef>

#include "tools/batch/row.hpp"

namespace stabletree::cli {

/// On standard error: one line redrawn on a terminal, and elsewhere a line for each result.
class ProgressBar {
 public:
  /// Even a quiet one reports bad files.
  ProgressBar(std::size_t total, bool quiet);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void advance(const Row& row, bool resumed);

 private:
  std::string bar() const;

  std::size_t total_;
  std::size_t done_ = 0;
  bool quiet_;
  bool redrawn_;
};

}  // namespace stabletree::cli
