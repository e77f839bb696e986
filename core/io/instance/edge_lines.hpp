// What the readers of instances keep of each edge's line until all weights are known.
#pragma once

#include <span>

#include "core/io/instance/weights.hpp"
#include "core/io/text/line_reader.hpp"

namespace stabletree {

struct EdgeLine {
  Decimal weight;
  std::uint64_t line;
};

/// Gives the edges their weights, or fails at the line of one that is too large.
inline void set_weights(Instance& instance, std::span<const EdgeLine> edges, const LineReader& file,
                        const Loop& loop) {
  if (const auto edge = assign_weights(
          instance, [&](std::size_t i) { return edges[i].weight; }, loop)) {
    file.fail_at(edges[*edge].line, weight_too_large);
  }
}

}  // namespace stabletree
