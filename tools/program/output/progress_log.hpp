#pragma once

#include <functional>
#include <set>
#include <string>

#include "stabletree/instance.hpp"
#include "stabletree/options.hpp"
#include "stabletree/result.hpp"
#include "tools/program/output/search_estimate.hpp"

namespace stabletree::cli {

/// The progress table. However often it is told something, it prints at a pace that a person can follow.
class ProgressLog {
 public:
  using Printer = std::function<void(std::string_view)>;

  ProgressLog(Printer print, bool verbose) : print_(std::move(print)), verbose_(verbose) {}

  void open(const Instance& instance, std::string_view method, unsigned threads);
  void observe(const Progress& progress);

  /// The last state, then where the time went.
  void close(const Result& result);

 private:
  void print_row();

  Printer print_;
  bool verbose_;
  std::set<std::string, std::less<>> phases_;
  Progress latest_;  // its phase is one of `phases_`
  Progress printed_;
  SearchEstimate estimate_;
  bool pending_ = false;
  unsigned rows_ = 0;
};

}  // namespace stabletree::cli
