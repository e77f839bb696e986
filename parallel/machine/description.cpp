#include "parallel/machine/description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/utsname.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <vector>

#include "core/io/bytes/printable.hpp"
#include "core/io/text/words.hpp"
#include "core/support/simd.hpp"
#include "parallel/machine/cpu_count.hpp"

namespace stabletree {
namespace {

struct ArmCore {
  std::string_view implementer;
  std::string_view part;
  std::string_view name;
};

// The kernel gives an ARM core only two numbers. These are the cores of common servers and boards.
constexpr auto arm_cores = std::to_array<ArmCore>({
    {"0x41", "0xd03", "ARM Cortex-A53"},
    {"0x41", "0xd05", "ARM Cortex-A55"},
    {"0x41", "0xd08", "ARM Cortex-A72"},
    {"0x41", "0xd0b", "ARM Cortex-A76"},
    {"0x41", "0xd0c", "ARM Neoverse-N1"},
    {"0x41", "0xd40", "ARM Neoverse-V1"},
    {"0x41", "0xd49", "ARM Neoverse-N2"},
    {"0x41", "0xd4f", "ARM Neoverse-V2"},
    {"0x46", "0x001", "Fujitsu A64FX"},
    {"0x48", "0xd01", "HiSilicon Kunpeng-920"},
    {"0xc0", "0xac3", "Ampere-1"},
});

std::string arm_core_name(std::string_view implementer, std::string_view part) {
  for (const ArmCore& core : arm_cores) {
    if (core.implementer == implementer && core.part == part) return std::string(core.name);
  }
  return fmt::format("ARM implementer {} part {}", implementer, part);
}

}  // namespace

std::string cpu_name(const std::filesystem::path& root) {
  std::vector<std::string> models;
  std::vector<std::string> cores;
  const auto add_new = [](std::vector<std::string>& names, const std::string& name) {
    if (std::ranges::find(names, name) == names.end()) names.push_back(name);
  };
  std::ifstream file(root / "proc/cpuinfo");
  for (std::string line, implementer; std::getline(file, line);) {
    const std::size_t colon = line.find(':');
    if (colon == std::string::npos) continue;
    const std::string_view key = trimmed(std::string_view(line).substr(0, colon));
    const std::string value = printable(trimmed(std::string_view(line).substr(colon + 1)));
    if (key == "model name" && !value.empty()) add_new(models, value);
    if (key == "CPU implementer") implementer = value;
    if (key == "CPU part") add_new(cores, arm_core_name(implementer, value));
  }
  // Where an ARM kernel gives a model name at all, it is only that of the architecture.
  const std::vector<std::string>& names = cores.empty() ? models : cores;
  if (!names.empty()) return fmt::format("{}", fmt::join(names, " + "));
  utsname system{};
  return uname(&system) == 0 ? system.machine : "unknown";
}

Machine this_machine() {
  // The kernel takes milliseconds to describe many cores.
  static const std::string cpu = cpu_name("/");
  return {cpu, usable_cpus(), std::string(simd_name(chosen_simd()))};
}

}  // namespace stabletree
