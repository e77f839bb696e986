#include "parallel/bounds/ascent/ascent.hpp"

#include <algorithm>

namespace stabletree {
namespace {

// Midpoints halve for ever, so they end on a grid. A step of tiny gain still centres its edge, which unblocks
// larger ones, so a coarse grid stalls early.
constexpr Cost grid_points_per_unit = 1 << 20;

// An optimal λ from another method is full of near ties, which an exact oracle would have to enumerate.
constexpr Cost foreign_points_per_unit = 1 << 10;

Cost grid_of(const Problem& problem, Cost points_per_unit) {
  return std::max<Cost>(problem.unit / points_per_unit, 1);
}

/// Multipliers that are off the ascent's grid are evaluated as they are, and then rounded.
void adopt(const Run& run, Oracle& oracle, std::vector<Cost>& multipliers, Budget& budget) {
  const Cost grid = grid_of(run.problem(), grid_points_per_unit);
  if (std::ranges::all_of(multipliers, [&](Cost value) { return value % grid == 0; })) return;
  const Cost coarse = grid_of(run.problem(), foreign_points_per_unit);
  Evaluation(run, oracle, multipliers, {.costs = {}, .tolerance = coarse / 8}).advance(budget);
  for (Cost& value : multipliers) value = round_up(value - coarse / 2, coarse);
}

}  // namespace

Ascent::Ascent(Run run, bool shortcuts)
    : Bound(std::move(run)), oracle_(run_), directions_(oracle_, run_.problem().edge_count(), shortcuts) {}

void Ascent::advance(Budget& budget, Work share) {
  const auto scope = run_.board().enter("ascent");
  const Work before = budget.spent();
  if (!point_ && !converged_) start(budget);
  while (point_ && !converged_ && !budget.exhausted() && budget.spent() - before < share)
    converged_ = !step(budget) && !budget.exhausted();
}

void Ascent::start(Budget& budget) {
  std::vector<Cost> multipliers = run_.first_multipliers();
  adopt(run_, oracle_, multipliers, budget);
  Evaluation evaluation(run_, oracle_, multipliers);
  const OracleAnswer first = evaluation.advance(budget);
  first_value_ = evaluation.bound();
  converged_ = first.finished && first.sets.empty();
  if (first.finished && !converged_)
    point_.emplace(run_.problem(), std::move(multipliers), first.sets.back());
}

// The coordinator: it alone moves the point. False if it could not.
bool Ascent::step(Budget& budget) {
  const Problem& problem = run_.problem();
  const Options& options = run_.options();
  DualPoint& point = *point_;
  auto best = directions_.select(point, options.select, budget);
  if (!best) return false;
  if (!is_finite(best->gain())) {
    prove_infeasible(*best);
    return false;
  }
  const Cost reach = std::ranges::max(problem.weights) + problem.unit;
  if (options.step == StepRule::midpoint && best->set_flip >= best->tree_flip) {
    const auto far_end = directions_.set_flip_cost(point, best->edge, 0, best->tree_flip + 2 * reach, budget);
    if (!far_end) return false;
    best->set_flip = *far_end;
  }
  const Cost step = best->step(options.step, reach, grid_of(problem, grid_points_per_unit));
  if (std::abs(point.multipliers()[best->edge] + step) > multiplier_limit(problem.tree_size())) return false;
  directions_.move(point, best->edge, step);
  ++steps_;
  run_.offer_tree(point.tree());
  run_.offer_tree(point.set());
  run_.report_step(point.value(), best->edge, step);
  run_.offer_multipliers({point.multipliers().begin(), point.multipliers().end()}, point.value());
  return true;
}

// Neither side can flip the edge.
void Ascent::prove_infeasible(const Direction& direction) {
  Proof proof = run_.proof();
  proof.step(proof.trunk(), Decision{direction.edge, opposite(direction.side_in_tree)});
  proof.advance(direction.flip());
  if (Budget unlimited; proof) {
    oracle_.solve({.costs = point_->multipliers(),
                   .decisions = std::array{direction.flip()},
                   .proof = proof.decompose(point_->multipliers())},
                  unlimited);
  }
  run_.raise_bound(infinite_cost);
}

void Ascent::finish(Budget& /*budget*/) {
  // The steps rest on the cache, so a certificate needs the last value proved afresh, limit or no limit.
  if (Budget unlimited; run_.proof() && steps_ > 0) {
    oracle_.solve({.costs = point_->multipliers(),
                   .cutoff = point_->set_cost(),
                   .proof = run_.proof().decompose(point_->multipliers())},
                  unlimited);
  }
  run_.board().count("steps", steps_);
  run_.board().count("rounds", steps_ + (point_ ? 1 : 0));  // the last took no step
  run_.board().count("probes", directions_.probe_count());
  run_.board().count("cache_hits", directions_.hit_count());
}

}  // namespace stabletree
