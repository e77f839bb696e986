#include "parallel/bounds/linear/linear_bound.hpp"

#include <cmath>

#include "parallel/presolve/presolve.hpp"

namespace stabletree {
namespace {

// Violations of single rows overstate the error in the objective by about this much, since they cancel.
constexpr double error_per_gap = 10;
// The parent program doubles its steps while that gains this share of the penalty.
constexpr double least_opening_gain = 3e-3;
// After so many its bound is within half a percent.
constexpr std::size_t first_steps = 90;

}  // namespace

LinearBound::LinearBound(Run run, Passive /*passive*/)
    : Bound(std::move(run)),
      family_(RowFamily::zero_half),
      finder_(run_.loop()),
      magnitude_(run_.problem().weights, run_.problem().tree_size()) {}

LinearBound::LinearBound(Run run, RowFamily family, const LinearSolution* start)
    : LinearBound(std::move(run), Passive{}) {
  family_ = family;
  const auto scope = run_.board().enter(phase());
  if (run_.route().linear_program || family == RowFamily::zero_half) {
    program_.emplace(run_.problem(), family, run_.proof(), run_.options().seed, run_.loop());
    if (start != nullptr) program_->start_from(start->rows, start->x);
    evaluate();
  } else if (run_.bound() <= 0) {
    evaluate(Rows());  // so that there is a bound, however soon the budget ends
  }
}

void LinearBound::evaluate() {
  if (program_) return evaluate(program_->rows());
  run_.offer_tree(relaxation_->base());
  best_.improve(relaxation_->bound(), relaxation_->rows(), relaxation_->pricing(), true);
  run_.raise_bound(best_.bound);
}

void LinearBound::evaluate(Rows rows) {
  const Problem& problem = run_.problem();
  Pricing pricing;
  pricing.compute(problem.weights, rows, run_.loop());
  const Cost bound =
      finder_.solve({&problem.graph, problem.tree_size()}, pricing.reduced_costs) - pricing.penalty;
  run_.offer_tree(finder_.base());
  best_.improve(bound, std::move(rows), std::move(pricing), true);
  run_.raise_bound(best_.bound);
}

void LinearBound::try_rows(Rows rows, Budget& budget) {
  budget.poll(1 + run_.problem().edge_count() / 20 + rows.entry_count() / 100);
  evaluate(std::move(rows));
}

bool LinearBound::open(Budget& budget) {
  const auto scope = run_.board().enter(phase());
  if (budget.poll() || std::exchange(opened_, true)) return false;
  if (!parents_ && run_.route().parent_program && ParentProgram::suits(run_.problem(), run_.loop()))
    parents_.emplace(run_.problem(), run_.loop(), run_.platform().simd);
  if (!parents_) return false;
  parents_->iterate(std::max(first_steps, parents_->step_count()), budget);
  if (budget.cut_short()) return false;
  const Cost before = best_.bound;
  Rows rows;
  parents_->store(rows);
  evaluate(std::move(rows));
  budget.poll(1 + run_.problem().edge_count() / 20);
  publish();
  opened_ = static_cast<double>(best_.bound - before) <=
            least_opening_gain * static_cast<double>(best_.pricing.penalty);
  return !opened_;
}

void LinearBound::start_relaxation(Budget& budget) {
  while (open(budget)) {
  }
  if (budget.exhausted()) return;
  parents_.reset();
  const Problem& problem = run_.problem();
  relaxation_.emplace(problem.conflicts, Matroid{&problem.graph, problem.tree_size()}, problem.weights,
                      family_, run_.loop(), best_.rows);
}

void LinearBound::advance(Budget& budget, Work share) {
  converged_ = converged_ || tighten(exact, budget, share);
}

bool LinearBound::tighten(double tolerance, Budget& budget, Work share) {
  const auto scope = run_.board().enter(phase());
  const Work start = budget.spent();
  if (!program_ && !relaxation_) start_relaxation(budget);
  if (!program_ && !relaxation_) return false;
  const auto within_tolerance = [&](double ceiling) {
    const auto bound = static_cast<double>(best_.bound);
    // Rounding a multiplier to the grid can lose a point for each member of its row.
    const auto rounding = static_cast<double>(best_.rows.entry_count());
    return ceiling - bound <=
           rounding + tolerance * (magnitude_(bound) + static_cast<double>(run_.problem().unit));
  };
  // A tree is a ceiling too. It ends a precise solve only: a rough one is there to come closer.
  const auto met_cutoff = [&] {
    return best_.bound >= run_.cutoff() ||
           (tolerance <= exact && within_tolerance(static_cast<double>(run_.cutoff())));
  };
  bool converged = met_cutoff();
  for (Work work = 0; !converged && !budget.poll(work) && budget.spent() - start < share;) {
    const LinearRound round = program_ ? program_->improve() : relaxation_->improve(budget);
    objective_ = round.ceiling;
    evaluate();
    work = round.work + run_.problem().edge_count() / 20;
    converged = met_cutoff() || (round.error <= error_per_gap * tolerance && within_tolerance(round.ceiling));
    // Subgradient steps may freeze short of the value, which only a new start can show.
    if (converged && relaxation_ && tolerance <= exact && !met_cutoff()) converged = !relaxation_->restart();
  }
  publish();
  return converged;
}

void LinearBound::publish() {
  if (std::exchange(published_, best_.bound) == best_.bound) return;
  const Evidence evidence{best_.rows, best_.pricing, {}, run_.threshold()};
  run_.proof().step(run_.proof().trunk(), std::nullopt, &evidence);
  // z knows no tree rows.
  if (std::ranges::find(best_.rows, RowKind::zero_half, &Row::kind) == best_.rows.end())
    run_.offer_multipliers(multipliers_for(run_, reduced_costs()), best_.bound);
}

LinearSolution LinearBound::solution() const {
  const Route route = run_.route();
  LinearSolution solution{best_.bound, {reduced_costs().begin(), reduced_costs().end()}};
  if (route.search || family_ == RowFamily::zero_half)
    solution.rows = (program_ ? program_->rows() : best_.rows).renamed(std::identity(), run_.loop());
  if (program_) solution.x.assign(program_->x().begin(), program_->x().end());
  if (program_ && route.search) solution.tree_origin = program_->warm_start(true);
  if (program_ && route.search && family_ != RowFamily::zero_half)
    solution.set_origin = program_->warm_start(false);
  return solution;
}

std::vector<Cost> multipliers_for(const Run& run, std::span<const Cost> reduced_costs) {
  const std::vector<Cost>& weights = run.problem().weights;
  std::vector<Cost> multipliers;
  resize_in_parallel(run.loop(), multipliers, weights.size());
  for_each_index(run.loop(), weights.size(),
                 [&](std::size_t edge) { multipliers[edge] = weights[edge] - reduced_costs[edge]; });
  return multipliers;
}

Run LinearBound::fix_edges(double least_share, Budget& budget) const {
  const Evidence evidence{best_.rows, best_.pricing, {}, run_.threshold()};
  return fix_by_reduced_costs(
      run_, best_.pricing.reduced_costs, -best_.pricing.penalty,
      [&](Proof& proof) { proof.advance(std::nullopt, &evidence); }, least_share, budget);
}

}  // namespace stabletree
