#pragma once

#include <algorithm>
#include <vector>

#include "core/certificate/check/numbers.hpp"

namespace stabletree::check {

enum class Side : std::uint8_t { free, in, out };

/// A side for each edge. It stands for the conflict-free spanning trees that agree with it.
using State = std::vector<Side>;

/// What a bound ranges over: the spanning trees, or all sets of as many edges.
enum class Bases : std::uint8_t { trees, sets };

/// A linear function of the edges chosen, in some state and those below it.
struct Prices {
  Prices(Bases kind, std::vector<Number> edge_costs, Wide added, const State& state)
      : bases(kind), costs(std::move(edge_costs)), constant(added) {
    for (Index edge = 0; edge < state.size(); ++edge) {
      if (state[edge] == Side::free) order.push_back({costs[edge], edge});
    }
    std::ranges::sort(order, {}, &Entry::cost);
  }

  struct Entry {
    Number cost;
    Index edge;
  };

  Bases bases;
  std::vector<Number> costs;
  Wide constant;
  std::vector<Entry> order;  ///< The free edges, cheapest first.
};

}  // namespace stabletree::check
