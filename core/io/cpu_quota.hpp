#pragma once

#include <filesystem>
#include <optional>

namespace stabletree {

/// The tightest CPU quota, rounded up, on this process's cgroups (version 1 or 2) and their ancestors. It is
/// read from proc/ and sys/ under `root`. Unset if there is none.
std::optional<unsigned> cpu_quota(const std::filesystem::path& root);

}  // namespace stabletree
