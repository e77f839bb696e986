// The table of methods. The command line, Python and the checkpoints take their names from it, and a test
// holds the manual's list to it.
#pragma once

#include <span>
#include <string_view>

#include "stabletree/options.hpp"

namespace stabletree {

class Budget;
class Run;

struct MethodEntry {
  Method value;
  std::string_view name;
  /// Works until it converges or the budget ends. Throws `Error` if the problem does not suit. Null for
  /// `auto`, which is the portfolio.
  void (*run)(const Run& run, Budget& budget);
};

std::span<const MethodEntry> methods();

/// Empty if there is no such method.
std::string_view method_name(Method method);

/// Whether the problem is to be reduced. `method` is unset for `solve`.
bool presolves(const Options& options, std::optional<Method> method);

}  // namespace stabletree
