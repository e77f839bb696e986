#include "parallel/methods/solver.hpp"

#include "parallel/methods/methods.hpp"

namespace stabletree {
namespace {

// Good trees come early, so the heuristics get little once there is one.
constexpr double improving_share = 0.12;
constexpr double finding_share = 0.25;
// A restart throws the search away, so the root must shrink by this much.
constexpr double restart_share = 0.4;

}  // namespace

Solver::Solver(const Run& run, bool reducing, Budget& budget)
    : root_(run, reducing, budget), workspaces_(run.options().seed) {}

void Solver::play_round(Budget& budget) {
  const Work slice = next_slice(budget);
  Work lead = slice;
  if (search_) lead -= race_.play(root_, search_->bound(root_.run()), slice, budget);
  if (race_.shrink(root_, restart_share, budget)) search_.reset();
  if (root_.run().closed()) return;
  branch(lead, budget);
  const double share = root_.run().tree() ? improving_share : finding_share;
  root_.primal().improve(static_cast<Work>(share * static_cast<double>(slice)), true, budget);
  if (root_.shrink(restart_share, budget)) search_.reset();
}

void Solver::branch(Work work, Budget& budget) {
  root_.run().board().begin_phase("search");
  if (!search_) search_.emplace(root_.run(), root_.linear().warm_start(true), workspaces_, budget);
  search_->advance(work, budget);
}

void Solver::finish(Budget& budget) {
  if (search_) {
    search_->finish(budget);
  } else if (Checkpointer* checkpointer = root_.run().checkpointer()) {
    checkpointer->drop_search();
  }
}

void run_solve(const Run& run, bool reducing, Budget& budget) {
  Solver solver(run, reducing, budget);
  while (!run.closed() && !budget.poll()) solver.play_round(budget);
  solver.finish(budget);
}

}  // namespace stabletree
