#include "core/heuristic/local_search.hpp"

#include <algorithm>

#include "core/heuristic/annealer.hpp"
#include "core/heuristic/first_tree.hpp"
#include "core/heuristic/greedy.hpp"

namespace stabletree {

LocalSearch::LocalSearch(const Problem& problem, std::uint64_t seed)
    : problem_(problem), random_(seed), steps_(search()) {}

void LocalSearch::run(Budget& budget, const OnTree& on_tree) {
  for (Work done = 0; !budget.poll(done); done = steps_.work()) {
    steps_.next();
    if (walk_->best_weight() < best_weight_) {
      best_weight_ = walk_->best_weight();
      best_tree_ = walk_->best_tree();
      on_tree(best_tree_, best_weight_);
    }
  }
}

void LocalSearch::offer(std::span<const EdgeId> tree) {
  const Cost weight = total_cost(problem_.weights, tree);
  if (weight >= best_weight_) return;
  best_weight_ = weight;
  best_tree_.assign(tree.begin(), tree.end());
}

void LocalSearch::guide(std::span<const Cost> costs) { guide_.assign(costs.begin(), costs.end()); }

Steps LocalSearch::search() {
  ExchangeWalk& walk = walk_.emplace(problem_, Random(random_.next()));
  std::vector<EdgeId> tree;
  const std::vector<Cost> costs = guide_.empty() ? problem_.weights : std::exchange(guide_, {});
  for (Steps s = greedy_tree(problem_, costs, tree); s.next();) co_yield s.work();
  for (Steps s = walk.start(tree); s.next();) co_yield s.work();
  Annealer annealer(problem_, walk);
  for (Steps s = annealer.quench(30); s.next();) co_yield s.work();

  double heat = 0.1;
  for (std::uint64_t sweeps = 200;; sweeps += sweeps / 4) {
    if (best_weight_ == infinite_cost) {
      for (Steps s = seek_first_tree(problem_, walk, Random(random_.next()), sweeps); s.next();)
        co_yield s.work();
      co_yield 1;
      sweeps = std::min<std::uint64_t>(sweeps, 5000);
      continue;
    }
    if (best_weight_ < walk.best_weight() || annealer.feasible_share() < 0.05) {
      for (Steps s = walk.start(best_tree_); s.next();) co_yield s.work();
    }
    for (Steps s = annealer.anneal({heat, heat / 5, sweeps}); s.next();) co_yield s.work();
    for (Steps s = annealer.quench(30); s.next();) co_yield s.work();
    heat = std::clamp(heat * (annealer.feasible_share() < 0.02 ? 0.7 : 1.2), 0.01, 0.1);
  }
}

}  // namespace stabletree
