#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace stabletree::cli {

/// On standard error: one line redrawn on a terminal, and elsewhere a line for each result.
class ProgressBar {
 public:
  ProgressBar(std::size_t total, bool quiet);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  /// Even a quiet bar reports an `error`.
  void advance(std::string_view name, std::string_view outcome, std::string_view error = {});

 private:
  std::string bar() const;

  std::size_t total_;
  std::size_t done_ = 0;
  bool quiet_;
  bool redrawn_;
};

}  // namespace stabletree::cli
