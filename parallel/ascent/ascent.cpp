#include "parallel/ascent/ascent.hpp"

#include <algorithm>

#include "parallel/ascent/directions.hpp"
#include "parallel/checkpoint/checkpointer.hpp"
#include "parallel/oracle/evaluation.hpp"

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

/// The coordinator: it alone moves the point. Returns the number of steps.
std::uint64_t climb(const Run& run, DualPoint& point, Directions& directions, Oracle& oracle,
                    Budget& budget) {
  const Problem& problem = run.problem();
  const Options& options = run.options();
  const Cost grid = grid_of(problem, grid_points_per_unit);
  const Cost reach = problem.weights.empty() ? 0 : std::ranges::max(problem.weights) + problem.unit;

  std::uint64_t steps = 0;
  for (; auto best = directions.select(point, options.select, budget); ++steps) {
    if (!is_finite(best->gain())) {
      Proof proof = run.proof();
      proof.step(proof.trunk(), Decision{best->edge, opposite(best->side_in_tree)});
      proof.advance(best->flip());
      if (Budget unlimited; proof) {
        oracle.solve({.costs = point.multipliers(),
                      .decisions = std::array{best->flip()},
                      .proof = proof.decompose(point.multipliers())},
                     unlimited);
      }
      run.raise_bound(infinite_cost);
      break;
    }
    if (options.step == StepRule::midpoint && best->set_flip >= best->tree_flip) {
      const auto far_end =
          directions.set_flip_cost(point, best->edge, 0, best->tree_flip + 2 * reach, budget);
      if (!far_end) break;
      best->set_flip = *far_end;
    }
    const Cost step = best->step(options.step, reach, grid);
    if (std::abs(point.multipliers()[best->edge] + step) > multiplier_limit(problem.tree_size())) break;
    directions.move(point, best->edge, step);
    run.offer_tree(point.tree());
    run.offer_tree(point.set());
    run.report_step(point.value(), best->edge, step);
    if (Checkpointer* checkpointer = run.checkpointer(); checkpointer != nullptr && checkpointer->due())
      checkpointer->save_multipliers(run, point.multipliers(), point.value());
  }
  return steps;
}

}  // namespace

void ascend(const Run& run, std::vector<Cost> multipliers, Budget& budget, bool shortcuts,
            const NodeObserver& on_node) {
  Board& board = run.board();
  board.begin_phase("ascent");
  RunOracle oracle(run);
  oracle.observe(on_node);
  Directions directions(oracle, run.problem().edge_count(), shortcuts);
  std::uint64_t steps = 0;
  adopt(run, oracle, multipliers, budget);
  const OracleAnswer first = Evaluation(run, oracle, multipliers).advance(budget);
  if (first.finished && !first.sets.empty()) {
    DualPoint point(run.problem(), std::move(multipliers), first.sets.back());
    steps = climb(run, point, directions, oracle, budget);
    run.offer_multipliers(point.multipliers(), point.value());
    // The steps rest on the cache, so a certificate needs the last value proved afresh, limit or no limit.
    if (Budget unlimited; run.proof() && steps > 0) {
      oracle.solve({.costs = point.multipliers(),
                    .cutoff = point.set_cost(),
                    .proof = run.proof().decompose(point.multipliers())},
                   unlimited);
    }
  }
  board.count("steps", steps);
  board.count("probes", directions.probe_count());
  board.count("cache_hits", directions.hit_count());
}

}  // namespace stabletree
