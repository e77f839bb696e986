#include "parallel/machine/description.hpp"

#include <sys/utsname.h>

#include "parallel/machine/cpu_count.hpp"
#include "tests/support/files.hpp"

namespace stabletree::test {
namespace {

std::string name_from(const std::string& cpuinfo) {
  const Scratch root;
  root.write("proc/cpuinfo", cpuinfo);
  return cpu_name(root.folder());
}

std::string arm_core(const std::string& implementer, const std::string& part) {
  return "processor\t: 0\nCPU implementer\t: " + implementer + "\nCPU architecture: 8\nCPU part\t: " + part +
         "\n\n";
}

TEST(CpuName, IsTheModelNameOnce) {
  const std::string core =
      "processor\t: 0\nmodel\t\t: 85\nmodel name\t: Xeon(R) Gold: 6148 \npower management:\n\n";
  EXPECT_EQ(name_from(core + core), "Xeon(R) Gold: 6148");
}

TEST(CpuName, OnArmComesFromTheNumbersOfItsCores) {
  EXPECT_EQ(name_from(arm_core("0x41", "0xd0c") + arm_core("0x41", "0xd0c")), "ARM Neoverse-N1");
  EXPECT_EQ(name_from("model name\t: ARMv8 Processor rev 1 (v8l)\n" + arm_core("0x41", "0xd05") +
                      arm_core("0x61", "0xd05")),
            "ARM Cortex-A55 + ARM implementer 0x61 part 0xd05");
}

TEST(CpuName, IsTheArchitectureIfNothingMoreIsKnown) {
  utsname system{};
  ASSERT_EQ(uname(&system), 0);
  EXPECT_EQ(name_from(""), system.machine);
  EXPECT_EQ(cpu_name(Scratch().folder()), system.machine);
}

TEST(ThreadCounts, DoubleAndEndAtTheMachinesOwn) {
  EXPECT_EQ(thread_counts(1), std::vector({1U}));
  EXPECT_EQ(thread_counts(4), std::vector({1U, 2U, 4U}));
  EXPECT_EQ(thread_counts(6), std::vector({1U, 2U, 4U, 6U}));
  EXPECT_EQ(thread_counts(96), std::vector({1U, 2U, 4U, 8U, 16U, 32U, 64U, 96U}));
}

}  // namespace
}  // namespace stabletree::test
