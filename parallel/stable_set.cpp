#include "stabletree/stable_set.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parallel/machine/arena.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/oracle/oracle.hpp"

namespace stabletree {
namespace {

constexpr std::int64_t largest_cost_sum = std::int64_t{1} << 52;
// The costs are stretched, so that the multipliers have a fine grid between two of them.
constexpr Cost finest_unit = Cost{1} << 30;

/// Also forbids each vertex that conflicts with itself.
std::vector<Decision> decisions_of(const StableSetProblem& problem) {
  const auto checked = [&](std::uint32_t vertex, std::string_view field) {
    if (vertex >= problem.costs.size()) throw Error(fmt::format("{}: there is no vertex {}", field, vertex));
    return EdgeId{vertex};
  };
  std::vector<Decision> decisions;
  for (const std::uint32_t vertex : problem.forced_in)
    decisions.push_back({checked(vertex, "forced_in"), Fixing::in});
  for (const std::uint32_t vertex : problem.forced_out)
    decisions.push_back({checked(vertex, "forced_out"), Fixing::out});
  for (const auto [a, b] : problem.conflicts) {
    if (checked(a, "conflicts") == checked(b, "conflicts")) decisions.push_back({EdgeId{a}, Fixing::out});
  }
  return decisions;
}

Cost unit_for(const std::vector<std::int64_t>& costs) {
  const std::int64_t limit = largest_cost_sum / std::max<std::int64_t>(std::ssize(costs), 1);
  Cost unit = finest_unit;
  for (const std::int64_t cost : costs) {
    if (cost > limit || cost < -limit) throw Error(fmt::format("costs: {} is too large to add safely", cost));
    while (std::abs(cost) > limit / unit) unit /= 2;
  }
  return unit;
}

}  // namespace

StableSetResult cheapest_stable_set(const StableSetProblem& problem, const Options& options) {
  Budget budget(limits_of(options));
  const std::vector<Decision> decisions = decisions_of(problem);
  const Cost unit = unit_for(problem.costs);
  std::vector<Cost> costs = problem.costs;
  for (Cost& cost : costs) cost *= unit;
  const ConflictGraph conflicts(costs.size(), problem.conflicts);
  Oracle oracle(conflicts, problem.size, options.seed, memory_allowance(options), Platform().with(options));
  const OracleAnswer answer = arena_for(options).execute([&] {
    return oracle.solve({costs, decisions}, budget);
  });

  StableSetResult result;
  result.stop = answer.finished ? Stop::converged : budget.reason();
  if (!is_finite(answer.bound)) {
    result.status = Status::infeasible;
    return result;
  }
  result.lower_bound = round_up(answer.bound, unit) / unit;
  if (answer.sets.empty()) return result;
  result.cost = answer.cost / unit;
  result.members.emplace(answer.sets.back().begin(), answer.sets.back().end());
  if (result.cost == result.lower_bound) result.status = Status::optimal;
  return result;
}

}  // namespace stabletree
