#pragma once

namespace stabletree {

/// The CPUs that this process may really use: its affinity mask, cut to its cgroup quota.
unsigned usable_cpus();

}  // namespace stabletree
