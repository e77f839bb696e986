#include "parallel/bounds/linear/linear_bound.hpp"

#include <cmath>

namespace stabletree {
namespace {

// Violations of single rows overstate the error in the objective by about this much, since they cancel.
constexpr double error_per_gap = 10;
// The parent program doubles its steps while that gains this share of the penalty.
constexpr double least_opening_gain = 3e-3;
// After so many its bound is within half a percent.
constexpr std::size_t first_steps = 90;

}  // namespace

LinearBound::LinearBound(Run run, RowFamily family, const LinearSolution* start, Budget* life)
    : Bound(std::move(run)),
      family_(family),
      priced_(run_),
      magnitude_(run_.problem().weights, run_.problem().tree_size()) {
  const auto scope = run_.board().enter(phase());
  if (run_.route().linear_program || family == RowFamily::zero_half) {
    program_.emplace(run_.problem(), family, run_.proof(), run_.options().seed,
                     life != nullptr ? stoppable(run_.loop(), *life) : run_.loop());
    if (start != nullptr) program_->start_from(start->rows, start->x);
    evaluate();
  } else if (run_.bound() <= 0) {
    priced_.try_rows({});  // so that there is a bound, however soon the budget ends
  }
}

void LinearBound::evaluate() {
  if (program_) return priced_.try_rows(program_->rows());
  run_.offer_tree(relaxation_->base());
  priced_.offer(relaxation_->bound(), relaxation_->rows(), relaxation_->pricing());
}

bool LinearBound::open(Budget& budget) {
  const auto scope = run_.board().enter(phase());
  if (budget.poll() || std::exchange(opened_, true)) return false;
  if (!parents_ && run_.route().parent_program && ParentProgram::suits(run_.problem(), run_.loop()))
    parents_.emplace(run_.problem(), run_.loop(), run_.platform().simd);
  if (!parents_) return false;
  parents_->iterate(std::max(first_steps, parents_->step_count()), budget);
  if (budget.cut_short()) return false;
  const Cost before = proved();
  Rows rows;
  parents_->store(rows);
  priced_.try_rows(std::move(rows));
  budget.poll(1 + run_.problem().edge_count() / 20);
  priced_.publish();
  opened_ = static_cast<double>(proved() - before) <=
            least_opening_gain * static_cast<double>(priced_.best().pricing.penalty);
  return !opened_;
}

void LinearBound::start_relaxation(Budget& budget) {
  while (open(budget)) {
  }
  if (budget.exhausted()) return;
  parents_.reset();
  const Problem& problem = run_.problem();
  relaxation_.emplace(problem.conflicts, Matroid{&problem.graph, problem.tree_size()}, problem.weights,
                      family_, run_.loop(), priced_.best().rows);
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
    const auto bound = static_cast<double>(proved());
    // Rounding a multiplier to the grid can lose a point for each member of its row.
    const auto rounding = static_cast<double>(priced_.best().rows.entry_count());
    return ceiling - bound <=
           rounding + tolerance * (magnitude_(bound) + static_cast<double>(run_.problem().unit));
  };
  // A tree is a ceiling too. It ends a precise solve only: a rough one is there to come closer.
  const auto met_cutoff = [&] {
    return proved() >= run_.cutoff() ||
           (tolerance <= exact && within_tolerance(static_cast<double>(run_.cutoff())));
  };
  bool converged = met_cutoff();
  for (Work work = 0; !converged && !budget.poll(work) && budget.spent() - start < share;) {
    LinearRound round{};
    try {
      round = program_ ? program_->improve() : relaxation_->improve(budget);
    } catch (const CutShort&) {
      break;
    }
    objective_ = round.ceiling;
    evaluate();
    work = round.work + run_.problem().edge_count() / 20;
    converged = met_cutoff() || (round.error <= error_per_gap * tolerance && within_tolerance(round.ceiling));
    // Subgradient steps may freeze short of the value, which only a new start can show.
    if (converged && relaxation_ && tolerance <= exact && !met_cutoff()) converged = !relaxation_->restart();
  }
  priced_.publish();
  return converged;
}

LinearSolution LinearBound::solution() const {
  const Route route = run_.route();
  LinearSolution solution{proved(), {reduced_costs().begin(), reduced_costs().end()}};
  if (route.search || family_ == RowFamily::zero_half)
    solution.rows = (program_ ? program_->rows() : priced_.best().rows).renamed(std::identity(), run_.loop());
  if (program_) solution.x.assign(program_->x().begin(), program_->x().end());
  if (program_ && route.search) solution.tree_origin = program_->warm_start(true);
  if (program_ && route.search && family_ != RowFamily::zero_half)
    solution.set_origin = program_->warm_start(false);
  return solution;
}

}  // namespace stabletree
