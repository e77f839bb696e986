// What a run of the benchmark says that it has proved, and how that is checked without a stored answer.
//
// Every bound here is one on the lightest conflict-free tree, since such a tree is also a stable set. So a
// verified tree that weighs less refutes it. A value of z(λ) is refuted by a stable set that costs less under
// λ than that value leaves beside the MST under w − λ.
#pragma once

#include <optional>
#include <string>

#include "core/support/budget.hpp"
#include "tools/benchmark/specimen.hpp"

namespace stabletree::cli {

struct Answer {
  struct Solution {
    std::vector<EdgeId> edges;
    Cost cost;
    bool spanning;  ///< Whether it is a tree, and not only a stable set of that size.
  };
  struct DualValue {
    std::vector<Cost> multipliers;
    Cost value;  ///< z is at least this.
  };

  Cost bound = -infinite_cost;
  std::uint64_t steps = 0;  ///< The directions, rounds, nodes or iterations that it took.
  std::optional<Solution> solution{};
  std::optional<DualValue> dual{};
  bool above_mst = false;  ///< Whether the method is sure to have passed the minimum spanning tree.
  std::uint64_t rest = 0;  ///< A hash of any other results.

  std::uint64_t hash() const;
};

/// What is wrong with the answer, or nothing. The search for a set that refutes z gets `work`.
std::string fault_of(const Answer& answer, const Specimen& specimen, Work work);

}  // namespace stabletree::cli
