#include "parallel/machine/cgroup.hpp"

#include "tests/support/files.hpp"

namespace stabletree::test {
namespace {

TEST(CpuQuota, TakesTheTightestAncestorInVersion2) {
  const Scratch root;
  root.write("proc/self/cgroup", "0::/job/step\n");
  root.write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(root.folder()), std::nullopt);
  root.write("sys/fs/cgroup/cpu.max", "800000 100000\n");
  root.write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota(root.folder()), 3U);
}

TEST(CpuQuota, FindsAContainersOwnGroupInVersion1) {
  const Scratch root;
  root.write("proc/self/cgroup", "5:cpuset:/docker/a\n4:cpu,cpuacct:/docker/a\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota(root.folder()), std::nullopt);
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(cpu_quota(root.folder()), 1U);
}

TEST(MemoryQuota, TakesTheTightestLimitInVersion2) {
  const Scratch root;
  root.write("proc/self/cgroup", "0::/job/step\n");
  root.write("sys/fs/cgroup/job/step/memory.max", "max\n");
  EXPECT_EQ(memory_quota(root.folder()), std::nullopt);
  root.write("sys/fs/cgroup/job/memory.max", "17179869184\n");
  EXPECT_EQ(memory_quota(root.folder()), 17179869184U);
  root.write("sys/fs/cgroup/job/step/memory.high", "1073741824\n");
  EXPECT_EQ(memory_quota(root.folder()), 1073741824U);
}

TEST(MemoryQuota, KnowsHowVersion1WritesNoLimit) {
  const Scratch root;
  root.write("proc/self/cgroup", "4:memory:/slurm/job\n0::/\n");
  root.write("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  EXPECT_EQ(memory_quota(root.folder()), std::nullopt);
  root.write("sys/fs/cgroup/memory/slurm/job/memory.limit_in_bytes", "536870912\n");
  EXPECT_EQ(memory_quota(root.folder()), 536870912U);
}

}  // namespace
}  // namespace stabletree::test
