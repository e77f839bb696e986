#pragma once

#include <filesystem>
#include <string>

namespace stabletree {

/// What a result says about where it was made.
struct Machine {
  std::string cpu;
  unsigned cores = 0;  ///< The CPUs that the process may use.
  std::string simd;    ///< The vector path in use.

  bool operator==(const Machine&) const = default;
};

/// Throws `Error` if the environment forces a vector path that cannot run.
Machine this_machine();

/// The processor's name, from proc/cpuinfo under `root`; or else that of the architecture. Cores of several
/// kinds are joined by " + ".
std::string cpu_name(const std::filesystem::path& root);

}  // namespace stabletree
