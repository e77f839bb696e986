#pragma once

#include "core/sdp/loop.hpp"

namespace stabletree::sdp {

/// A `Loop` on the caller's arena. Every index runs, even if the caller's task group is cancelled.
void parallel_loop(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace stabletree::sdp
