#include "parallel/bounds/sdp/semidefinite_bound.hpp"

#include "parallel/presolve/presolve.hpp"

namespace stabletree {

void SemidefiniteBound::advance(Budget& budget, Work share) {
  const auto scope = run_.board().enter("sdp");
  const std::size_t before = solver_.iterations();
  const Cost cutoff = run_.cutoff() + (to_convergence_ && run_.has_tree() ? run_.problem().unit : 0);
  Budget part(budget, share);
  solver_.advance(part, cutoff, [&](Cost bound) { run_.raise_bound(bound); });
  if (std::exchange(recorded_, solver_.bound()) < solver_.bound())
    run_.proof().advance(solver_.proof(), run_.problem().graph, run_.threshold());
  run_.raise_bound(solver_.bound());
  if (!solver_.split().trees_only) run_.offer_multipliers(solver_.split().multipliers, solver_.bound());
  run_.board().count("sdp_iterations", solver_.iterations() - before);
}

std::vector<Cost> SemidefiniteBound::preference() const {
  constexpr float levels = 1e6;
  std::vector<Cost> costs;
  for (const float x : solver_.primal()) costs.push_back(static_cast<Cost>(-levels * x));
  return costs;
}

Run SemidefiniteBound::fix_edges(double least_share, Budget& budget) const {
  const sdp::Split& split = solver_.split();
  std::vector<Cost> tree_costs = run_.problem().weights;
  for (const EdgeId edge : run_.problem().edges()) tree_costs[edge] -= split.multipliers[edge];
  const auto prove = [&](Proof& proof) {
    proof.advance(solver_.proof(), run_.problem().graph, run_.threshold());
  };
  return fix_by_reduced_costs(run_, tree_costs, split.stable_set_bound, prove, least_share, budget);
}

}  // namespace stabletree
