#include "parallel/bounds/ascent/batch_ascent.hpp"

#include <algorithm>

namespace stabletree {
namespace {

// Shares of the bound. The rows are priced to the first; a cycle of steps and pricing must gain the second.
constexpr double pricing_headroom = 1e-3;
constexpr double least_gain = 1e-4;
// Steps end at ties, so after a few rounds only new prices let them go on.
constexpr int rounds_per_pricing = 4;

}  // namespace

BatchAscent::BatchAscent(Run run)
    : Bound(std::move(run)),
      problem_(run_.problem()),
      multipliers_(run_.first_multipliers()),
      sets_(problem_.conflicts, {nullptr, problem_.tree_size()}, multipliers_, RowFamily::cliques_and_cycles,
            run_.loop()) {
  const auto scope = run_.board().enter("ascent");
  solve_tree();
  report();
}

void BatchAscent::advance(Budget& budget, Work share) {
  const auto scope = run_.board().enter("ascent");
  for (const Work start = budget.spent(); !converged_ && !budget.poll() && budget.spent() - start < share;) {
    const Cost before = best_.bound;
    do {
      sets_.improve(budget);
      report();
    } while (going(budget) && sets_.headroom() > static_cast<double>(part_of_bound(pricing_headroom)));
    for (int round = 0; round < rounds_per_pricing && going(budget); ++round)
      step(round % 2 == 0 ? Fixing::in : Fixing::out, budget);
    run_.offer_multipliers(best_multipliers_, best_.bound);  // for checkpoints
    converged_ = !budget.exhausted() && (!going(budget) || best_.bound <= before + part_of_bound(least_gain));
  }
}

void BatchAscent::finish(Budget& /*budget*/) {
  const Evidence evidence{best_.rows, best_.pricing, {}, infinite_cost / 4};
  const Proof half = run_.proof().decompose(best_multipliers_);
  half.step(half.trunk(), std::nullopt, &evidence);
  run_.offer_multipliers(best_multipliers_, best_.bound);
  run_.board().count("steps", steps_);
}

Cost BatchAscent::part_of_bound(double part) const {
  return static_cast<Cost>(part * static_cast<double>(std::abs(best_.bound) + problem_.unit));
}

void BatchAscent::solve_tree() {
  tree_costs_ = problem_.weights;
  for (const EdgeId edge : problem_.edges()) tree_costs_[edge] -= multipliers_[edge];
  tree_half_ = kruskal_.solve(problem_.graph, tree_costs_);
  run_.offer_tree(kruskal_.tree());
}

void BatchAscent::report() {
  if (!best_.improve(tree_half_ + sets_.bound(), sets_.rows(), sets_.pricing(), bool{run_.proof()})) return;
  best_multipliers_ = multipliers_;
  run_.raise_bound(best_.bound);
}

// Moves every edge that has this side in the tree, and the other in the set.
void BatchAscent::step(Fixing side, Budget& budget) {
  run_.board().count("rounds", 1);
  const int direction = side == Fixing::in ? -1 : 1;
  std::vector<std::int8_t> surplus(problem_.edge_count());
  for (const EdgeId edge : kruskal_.tree()) --surplus[edge];
  for (const EdgeId edge : sets_.base()) ++surplus[edge];
  const auto tree_flips = kruskal_.flip_costs(problem_.graph, tree_costs_);
  const auto set_flips = sets_.flip_costs();
  if (budget.poll(1 + problem_.edge_count() / 5)) return;

  const Cost limit = multiplier_limit(problem_.edge_count());
  for (const EdgeId edge : problem_.edges()) {
    if (surplus[edge] != direction) continue;
    const Cost gain = std::min({tree_flips[edge], set_flips[edge], limit - direction * multipliers_[edge]});
    if (gain <= 0) continue;
    multipliers_[edge] += direction * gain;
    ++steps_;
  }
  sets_.set_costs(multipliers_);
  solve_tree();
  report();
}

}  // namespace stabletree
