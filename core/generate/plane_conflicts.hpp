// The conflicts of a drawing, each once and in no useful order. Both throw `Error` if there are more than an
// instance may hold.
#pragma once

#include <optional>

#include "core/generate/plane.hpp"
#include "core/support/loop.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::plane {

/// The pairs of edges that meet at under so many degrees; or only the `most` sharpest of them.
std::vector<Conflict> sharp_pairs(const Drawing& drawing, unsigned degrees, std::optional<std::uint32_t> most,
                                  const Loop& loop);

std::vector<Conflict> crossing_pairs(const Drawing& drawing, const Loop& loop);

}  // namespace stabletree::plane
