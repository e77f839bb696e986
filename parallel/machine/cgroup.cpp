#include "parallel/machine/cgroup.hpp"

#include <algorithm>
#include <climits>
#include <fstream>
#include <string>
#include <vector>

namespace stabletree {
namespace {

// Version 1 writes "no limit on memory" as a number just below 2^63.
constexpr std::int64_t no_memory_quota = std::int64_t{1} << 62;

/// The folders in which a limit of this controller may stand. A container may see its own group at the mount
/// point, so some of them may be missing.
std::vector<std::filesystem::path> cgroup_folders(const std::filesystem::path& root,
                                                  const std::string& controller) {
  std::vector<std::filesystem::path> folders;
  const auto descend = [&](const std::string& mount, const std::filesystem::path& group) {
    folders.push_back(root / "sys/fs/cgroup" / mount);
    for (const auto& part : group.relative_path()) folders.push_back(folders.back() / part);
  };
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is "number:controllers:path". Version 2 names no controllers.
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
                                              std::getline(groups, controllers, ':') &&
                                              std::getline(groups, path);) {
    if (controllers.empty()) {
      descend("", path);
    } else if ((',' + controllers + ',').find(',' + controller + ',') != std::string::npos) {
      descend(controllers, path);
      if (controllers != controller) descend(controller, path);
    }
  }
  return folders;
}

}  // namespace

std::optional<unsigned> cpu_quota(const std::filesystem::path& root) {
  std::int64_t tightest = UINT_MAX;
  for (const auto& group : cgroup_folders(root, "cpu")) {
    std::int64_t quota = 0;  // "max" and -1 both mean none
    std::int64_t period = 0;
    if (std::ifstream file(group / "cpu.max"); file) {
      file >> quota >> period;
    } else {
      std::ifstream(group / "cpu.cfs_quota_us") >> quota;
      std::ifstream(group / "cpu.cfs_period_us") >> period;
    }
    if (quota > 0 && period > 0) tightest = std::min(tightest, (quota - 1) / period + 1);
  }
  if (tightest == UINT_MAX) return std::nullopt;
  return static_cast<unsigned>(tightest);
}

std::optional<std::uint64_t> memory_quota(const std::filesystem::path& root) {
  std::int64_t tightest = no_memory_quota;
  for (const auto& group : cgroup_folders(root, "memory")) {
    // Beyond memory.high a process is not killed, but slowed to a crawl.
    for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      std::int64_t bytes = 0;
      std::ifstream(group / name) >> bytes;
      if (bytes > 0) tightest = std::min(tightest, bytes);
    }
  }
  if (tightest == no_memory_quota) return std::nullopt;
  return static_cast<std::uint64_t>(tightest);
}

}  // namespace stabletree
