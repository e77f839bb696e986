#pragma once

#include <cstdint>

namespace stabletree {

/// The memory limit of a run that is given none: its share of half of what this process may use. That is the
/// machine's memory, cut to the limits of its cgroup and of `ulimit`.
std::uint64_t default_megabytes();

/// Says how many runs use this machine's memory at once. It holds for the whole process, so only a program
/// calls it.
void share_memory_between(unsigned runs);

}  // namespace stabletree
