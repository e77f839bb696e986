#include "parallel/bounds/linear/priced_bound.hpp"

#include "parallel/presolve/presolve.hpp"

namespace stabletree {

std::vector<Cost> multipliers_for(const Run& run, std::span<const Cost> reduced_costs) {
  const std::vector<Cost>& weights = run.problem().weights;
  std::vector<Cost> multipliers;
  resize_in_parallel(run.loop(), multipliers, weights.size());
  for_each_index(run.loop(), weights.size(),
                 [&](std::size_t edge) { multipliers[edge] = weights[edge] - reduced_costs[edge]; });
  return multipliers;
}

void PricedBound::try_rows(Rows rows) {
  const Problem& problem = run_.problem();
  Pricing pricing;
  pricing.compute(problem.weights, rows, run_.loop());
  const Cost bound =
      finder_.solve({&problem.graph, problem.tree_size()}, pricing.reduced_costs) - pricing.penalty;
  run_.offer_tree(finder_.base());
  best_.improve(bound, std::move(rows), std::move(pricing), true);
  run_.raise_bound(best_.bound);
}

void PricedBound::offer(Cost bound, const Rows& rows, const Pricing& pricing) {
  best_.improve(bound, rows, pricing, true);
  run_.raise_bound(best_.bound);
}

void PricedBound::publish() {
  if (std::exchange(published_, best_.bound) == best_.bound) return;
  const Evidence evidence{best_.rows, best_.pricing, {}, run_.threshold()};
  run_.proof().step(run_.proof().trunk(), std::nullopt, &evidence);
  // z knows no tree rows.
  if (std::ranges::find(best_.rows, RowKind::zero_half, &Row::kind) == best_.rows.end())
    run_.offer_multipliers(multipliers_for(run_, reduced_costs()), best_.bound);
}

Run PricedBound::fix_edges(double least_share, Budget& budget) const {
  const Evidence evidence{best_.rows, best_.pricing, {}, run_.threshold()};
  return fix_by_reduced_costs(
      run_, best_.pricing.reduced_costs, -best_.pricing.penalty,
      [&](Proof& proof) { proof.advance(std::nullopt, &evidence); }, least_share, budget);
}

}  // namespace stabletree
