#include "parallel/methods/solver.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "parallel/methods/methods.hpp"

namespace stabletree {
namespace {

// A slice grows with the work so far, between these limits for each thread.
constexpr Work shortest_slice = 10'000;
constexpr Work longest_slice = 500'000;
constexpr double heuristic_share = 0.2;
// A restart throws the search away, so the root must shrink by this much.
constexpr double restart_share = 0.4;

}  // namespace

Solver::Solver(const Run& run, bool reducing, Budget& budget)
    : root_(run, reducing, budget), workspaces_(run.options().seed) {}

void Solver::play_round(Budget& budget) {
  const auto threads = static_cast<Work>(tbb::this_task_arena::max_concurrency());
  const Work slice = std::clamp(budget.spent() / 2, shortest_slice * threads, longest_slice * threads);
  branch(slice, budget);
  root_.primal().improve(static_cast<Work>(heuristic_share * static_cast<double>(slice)), true, budget);
  if (root_.shrink(restart_share, budget)) search_.reset();
}

void Solver::branch(Work work, Budget& budget) {
  root_.run().board().begin_phase("search");
  if (!search_) search_.emplace(root_.run(), workspaces_, true, budget);
  Search& search = search_->search();
  const std::uint64_t before = search.node_count();
  Budget share(budget, work);
  search.run(share);
  root_.run().board().count("nodes", search.node_count() - before);
}

void run_solve(const Run& run, bool reducing, Budget& budget) {
  Solver solver(run, reducing, budget);
  while (!run.closed() && !budget.poll()) solver.play_round(budget);
}

}  // namespace stabletree
