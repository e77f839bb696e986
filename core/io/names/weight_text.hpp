#pragma once

#include <span>
#include <string>

#include "stabletree/instance.hpp"

namespace stabletree {

/// The weight of some edges, exactly: a number, or "between A and B" if not all their digits are known.
std::string weight_text(const Instance& instance, std::span<const std::uint32_t> edges);

}  // namespace stabletree
