#include "parallel/methods/root.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "parallel/presolve/presolve.hpp"

namespace stabletree {
namespace {

// Starting again costs a linear program, so it must shrink the problem by this much.
constexpr double worthwhile_share = 0.25;
constexpr Work linear_per_local_work = 3;

// For each thread. A longer slice would delay checkpoints and restarts.
constexpr Work shortest_slice = 10'000;
constexpr Work longest_slice = 500'000;

}  // namespace

Work next_slice(const Budget& budget) {
  const auto threads = static_cast<Work>(tbb::this_task_arena::max_concurrency());
  return std::clamp(budget.spent() / 2, shortest_slice * threads, longest_slice * threads);
}

Root::Root(const Run& run, bool reducing, Budget& budget) : reducing_(reducing) { settle(run, budget); }

void Root::settle(Run run, Budget& budget) {
  for (;;) {
    run.board().begin_phase("cuts");
    const Work before = budget.spent();
    linear_ = std::make_unique<LinearBound>(run, RowFamily::cliques_and_cycles);
    primal_ = std::make_unique<Primal>(run);
    linear_->advance(budget, LinearBound::rough);
    const Work spent = budget.spent() - before;
    primal_->follow(linear_->reduced_costs(), budget);
    primal_->improve(spent / linear_per_local_work, false, budget);
    if (!reducing_ || run.closed() || budget.poll()) return;
    const Run reduced = linear_->fix_edges(worthwhile_share, budget);
    if (reduced.reduction() == run.reduction()) return;
    run = presolve(reduced, budget);
    if (run.closed()) return;
  }
}

void Root::sharpen(Budget& budget) {
  run().board().begin_phase("cuts");
  linear_->advance(budget, LinearBound::fine);
  primal_->follow(linear_->reduced_costs(), budget);
}

bool Root::shrink(double least_share, Budget& budget) {
  return reducing_ && !run().closed() && !budget.poll() &&
         move_to(linear_->fix_edges(least_share, budget), budget);
}

bool Root::move_to(const Run& reduced, Budget& budget) {
  if (reduced.reduction() == run().reduction()) return false;
  if (const Run presolved = presolve(reduced, budget); !presolved.closed()) settle(presolved, budget);
  return true;
}

}  // namespace stabletree
