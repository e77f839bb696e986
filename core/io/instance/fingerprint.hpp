#pragma once

#include <cstdint>

#include "stabletree/instance.hpp"

namespace stabletree {

/// Tells one instance from another, by accident though not against malice. It covers the edges in their order
/// and the set of conflicts, but not the name or how a file spelt them. Files store it, so it may not change.
/// Version 1 of the formats leaves the exact weights out.
std::uint64_t fingerprint(const Instance& instance, bool with_exact_weights = true);

}  // namespace stabletree
