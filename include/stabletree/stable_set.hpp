// The stable-set oracle by itself.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "stabletree/instance.hpp"
#include "stabletree/options.hpp"
#include "stabletree/result.hpp"

namespace stabletree {

/// Choose exactly `size` vertices, no two of them in conflict, at the least cost.
/// The number of vertices times the largest absolute cost may not exceed 2^52.
struct StableSetProblem {
  std::vector<std::int64_t> costs;  ///< One for each vertex.
  std::vector<Conflict> conflicts;
  std::uint32_t size = 0;
  std::vector<std::uint32_t> forced_in;
  std::vector<std::uint32_t> forced_out;
};

struct StableSetResult {
  Status status = Status::bounded;
  Stop stop = Stop::converged;
  std::optional<std::int64_t> lower_bound;  ///< Proved. Unset when infeasible.
  std::optional<std::int64_t> cost;         ///< Of `members`.
  std::optional<std::vector<std::uint32_t>> members;
};

/// Uses the limits, threads, seed and stop token of `options`. Throws `Error`.
StableSetResult cheapest_stable_set(const StableSetProblem& problem, const Options& options = {});

}  // namespace stabletree
