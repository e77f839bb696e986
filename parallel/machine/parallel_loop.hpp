#pragma once

#include "core/support/loop.hpp"

namespace stabletree {

/// The `Loop` on the caller's arena.
void parallel_loop(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace stabletree
