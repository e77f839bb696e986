#include "parallel/machine/cpu_count.hpp"

#include <sched.h>

#include <algorithm>
#include <thread>
#include <vector>

#include "parallel/machine/cgroup.hpp"

namespace stabletree {
namespace {

// A mask holds 1,024 CPUs, and the kernel refuses one that is shorter than its own.
constexpr std::size_t mask_count = 16;

unsigned cpus_in_affinity_mask() {
  std::vector<cpu_set_t> masks(mask_count);
  const std::size_t bytes = masks.size() * sizeof(cpu_set_t);
  if (sched_getaffinity(0, bytes, masks.data()) != 0) return std::thread::hardware_concurrency();
  return static_cast<unsigned>(CPU_COUNT_S(bytes, masks.data()));
}

}  // namespace

unsigned usable_cpus() {
  const unsigned allowed = cpus_in_affinity_mask();
  return std::max(1U, std::min(allowed, cpu_quota("/").value_or(allowed)));
}

std::vector<unsigned> thread_counts(unsigned cpus) {
  std::vector<unsigned> counts;
  for (unsigned threads = 1; threads < cpus; threads *= 2) counts.push_back(threads);
  counts.push_back(cpus);
  return counts;
}

}  // namespace stabletree
