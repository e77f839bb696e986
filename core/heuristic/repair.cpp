#include "core/heuristic/repair.hpp"

#include "core/heuristic/annealer.hpp"
#include "core/heuristic/greedy.hpp"
#include "core/heuristic/min_sum.hpp"

namespace stabletree {
namespace {

// Cool and short, so that the tree stays close to the given costs.
constexpr Annealer::Schedule polish{.first_rate = 0.05, .last_rate = 0.01, .sweeps = 100};

// A large tree gains more from as much time spent on min-sum, which has mostly converged by then.
constexpr std::uint32_t min_sum_rounds = 12;

}  // namespace

Steps repair(const Problem& problem, std::span<const Cost> lagrangean_costs, std::uint64_t seed,
             std::optional<std::vector<EdgeId>>& tree) {
  std::vector<Cost> costs(lagrangean_costs.begin(), lagrangean_costs.end());
  if (is_large(problem)) {
    for (Steps part = run_min_sum(problem, costs, min_sum_rounds, Random(seed, 1)); part.next();)
      co_yield part.work();
  }
  std::vector<EdgeId> greedy;
  for (Steps part = greedy_tree(problem, costs, greedy); part.next();) co_yield part.work();

  ExchangeWalk walk(problem, Random(seed));
  Annealer annealer(problem, walk);
  Cost weight = infinite_cost;
  const auto noting = [&](Work work) {
    if (std::exchange(weight, walk.best_weight()) > walk.best_weight()) tree = walk.best_tree();
    return work;
  };
  for (Steps part = walk.start(greedy); part.next();) co_yield noting(part.work());
  if (!is_large(problem)) {
    for (Steps part = annealer.anneal(polish); part.next();) co_yield noting(part.work());
  }
  for (Steps part = annealer.quench(); part.next();) co_yield noting(part.work());
  noting(0);
}

std::optional<std::vector<EdgeId>> repair(const Problem& problem, std::span<const Cost> lagrangean_costs,
                                          Budget& budget, std::uint64_t seed) {
  std::optional<std::vector<EdgeId>> tree;
  repair(problem, lagrangean_costs, seed, tree).run(budget);
  return tree;
}

}  // namespace stabletree
