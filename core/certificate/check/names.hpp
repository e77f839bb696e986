#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "core/certificate/check/input.hpp"

namespace stabletree::check {

/// A certificate names every edge as the instance does. A part numbers its own from 0.
struct EdgeNames {
  std::size_t count;                         ///< Of the instance's edges.
  std::optional<std::vector<Index>> part{};  ///< Those that the part has, ascending.

  Index local(Index edge) const {
    if (!part) return edge;
    const auto place = std::ranges::lower_bound(*part, edge);
    require(place != part->end() && *place == edge, "a part names an edge that it does not have");
    return static_cast<Index>(place - part->begin());
  }

  Index global(Index edge) const { return part ? (*part)[edge] : edge; }

  Index read(Input& input) const { return local(input.below(count)); }
};

}  // namespace stabletree::check
