#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "core/support/loop.hpp"
#include "stabletree/instance.hpp"
#include "tools/program/options/command.hpp"

namespace stabletree::cli {

/// Where a command finds its instance: one file, or two tables.
struct InstanceFiles {
  std::filesystem::path file;
  std::filesystem::path conflicts;  ///< Empty if it was not given.

  /// The options FILE and --conflicts, which keep a reference to this.
  std::vector<Option> options();

  /// `poll` is as for `file_source`. Throws `Error`.
  Instance read(const Loop& loop, const std::function<void()>& poll = {}) const;

  /// Sentences on what may be a mistake in tables: no conflicts, or a vertex that is spelled in two ways.
  std::vector<std::string> reminders(const Instance& instance) const;

  /// For a command with no result to put that in: reads on all threads, and logs the reminders.
  Instance read_and_remind() const;
};

}  // namespace stabletree::cli
