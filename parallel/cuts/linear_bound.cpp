#include "parallel/cuts/linear_bound.hpp"

#include <cmath>

#include "parallel/cuts/cutting_plane_search.hpp"
#include "parallel/large/relax_and_cut.hpp"
#include "parallel/presolve/presolve.hpp"

namespace stabletree {
namespace {

// Violations of single rows overstate the error in the objective by about this much, since they cancel.
constexpr double error_per_gap = 10;

}  // namespace

LinearBound::LinearBound(Run run, RowFamily family) : run_(std::move(run)) {
  const Problem& problem = run_.problem();
  if (run_.board().size_limits().large(problem.edge_count())) {
    auto search =
        std::make_unique<RelaxAndCut>(problem.conflicts, Matroid(problem.graph), problem.weights, family);
    relaxation_ = search.get();
    search_ = std::move(search);
  } else {
    search_ = std::make_unique<CuttingPlaneSearch>(problem, family, run_.options().seed);
  }
  evaluate();
}

void LinearBound::evaluate() {
  if (relaxation_ != nullptr) return keep(relaxation_->pricing(), relaxation_->bound(), relaxation_->base());
  const Problem& problem = run_.problem();
  pricing_.compute(problem.weights, search_->rows());
  const Cost bound = kruskal_.solve(problem.graph, pricing_.reduced_costs) - pricing_.penalty;
  keep(pricing_, bound, kruskal_.tree());
}

void LinearBound::keep(const Pricing& pricing, Cost bound, std::span<const EdgeId> tree) {
  run_.offer_tree(tree);
  if (bound <= bound_) return;
  bound_ = bound;
  best_ = pricing;
  best_rows_ = search_->rows();
  run_.raise_bound(bound_);
}

bool LinearBound::advance(Budget& budget, double tolerance) {
  const auto within_tolerance = [&](double ceiling) {
    const auto bound = static_cast<double>(bound_);
    // Rounding a multiplier to the grid can lose a point for each member of its row.
    const auto rounding = static_cast<double>(best_rows_.entry_count());
    return ceiling - bound <=
           rounding + tolerance * (std::abs(bound) + static_cast<double>(run_.problem().unit));
  };
  // A tree is a ceiling too. It ends a precise solve only: a rough one is there to come closer.
  const auto met_cutoff = [&] {
    return bound_ >= run_.cutoff() ||
           (tolerance <= exact && within_tolerance(static_cast<double>(run_.cutoff())));
  };
  bool converged = met_cutoff();
  for (Work work = 0; !converged && !budget.poll(work);) {
    const MultiplierSearch::Round round = search_->improve(budget);
    evaluate();
    work = round.work + run_.problem().edge_count() / 20;
    converged = met_cutoff() || (round.error <= error_per_gap * tolerance && within_tolerance(round.ceiling));
    // Subgradient steps may freeze short of the value, which only a new start can show.
    if (converged && relaxation_ != nullptr && tolerance <= exact && !met_cutoff())
      converged = !relaxation_->reheat();
  }
  const Evidence evidence{best_rows_, best_, {}, run_.threshold()};
  run_.proof().step(run_.proof().trunk(), std::nullopt, &evidence);
  run_.offer_multipliers(multipliers(), bound_);
  return converged;
}

std::vector<Cost> LinearBound::multipliers() const {
  std::vector<Cost> multipliers = run_.problem().weights;
  for (const EdgeId edge : run_.problem().edges()) multipliers[edge] -= best_.reduced_costs[edge];
  return multipliers;
}

Run LinearBound::fix_edges(double least_share, Budget& budget) const {
  const Evidence evidence{best_rows_, best_, {}, run_.threshold()};
  Proof proof = run_.proof();
  proof.advance(std::nullopt, &evidence);
  return fix_by_reduced_costs(run_, best_.reduced_costs, -best_.penalty, evidence.threshold, proof,
                              least_share, budget);
}

}  // namespace stabletree
