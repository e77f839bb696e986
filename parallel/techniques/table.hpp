// The table of techniques. The option `disable` takes its names from it, and a test holds the manual's list
// to it.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace stabletree {

struct Stage;
class Technique;

struct TechniqueEntry {
  std::string_view name;
  /// Null if it does not suit the stage's problem. It runs in the coordinator's turn, so it leaves all work
  /// to jobs.
  std::unique_ptr<Technique> (*start)(Stage& stage);
  bool while_presolving = false;  ///< Whether it also works in a stage that only presolves.
};

std::span<const TechniqueEntry> techniques();

/// "first, second, third"
std::string technique_names();

/// Throws `Error` unless there is a technique of this name.
void check_technique(std::string_view name);

}  // namespace stabletree
