#pragma once

#include <vector>

namespace stabletree {

/// The CPUs that this process may really use: its affinity mask, cut to its cgroup quota.
unsigned usable_cpus();

/// What a measurement sweeps: 1, 2, 4, ... and then `cpus` itself.
std::vector<unsigned> thread_counts(unsigned cpus);

}  // namespace stabletree
