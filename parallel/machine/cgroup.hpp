// The tightest limits on this process's cgroups (version 1 or 2) and their ancestors. They are read from
// proc/ and sys/ under `root`, and are unset if there are none.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace stabletree {

/// In CPUs, rounded up.
std::optional<unsigned> cpu_quota(const std::filesystem::path& root);

/// In bytes.
std::optional<std::uint64_t> memory_quota(const std::filesystem::path& root);

}  // namespace stabletree
