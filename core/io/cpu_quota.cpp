#include "core/io/cpu_quota.hpp"

#include <algorithm>
#include <climits>
#include <cstdint>
#include <fstream>
#include <string>

namespace stabletree {
namespace {

constexpr unsigned no_quota = UINT_MAX;

unsigned quota_of(const std::filesystem::path& group) {
  std::int64_t quota = 0;  // "max" and -1 both mean none
  std::int64_t period = 0;
  if (std::ifstream file(group / "cpu.max"); file) {
    file >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return no_quota;
  return static_cast<unsigned>(std::min<std::int64_t>((quota - 1) / period + 1, no_quota));
}

/// A container may see its own group at the mount point, so the walk goes on past folders that are missing.
unsigned tightest_on_path(std::filesystem::path folder, const std::filesystem::path& group) {
  unsigned tightest = quota_of(folder);
  for (const auto& part : group.relative_path()) tightest = std::min(tightest, quota_of(folder /= part));
  return tightest;
}

}  // namespace

std::optional<unsigned> cpu_quota(const std::filesystem::path& root) {
  const auto mount = root / "sys/fs/cgroup";
  unsigned tightest = no_quota;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is "number:controllers:path". Version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (controllers.empty()) {
      tightest = std::min(tightest, tightest_on_path(mount, path));
    } else if ((',' + controllers + ',').find(",cpu,") != std::string::npos) {
      tightest = std::min(
          {tightest, tightest_on_path(mount / controllers, path), tightest_on_path(mount / "cpu", path)});
    }
  }
  if (tightest == no_quota) return std::nullopt;
  return tightest;
}

}  // namespace stabletree
