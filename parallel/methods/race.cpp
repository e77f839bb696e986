#include "parallel/methods/race.hpp"

#include <algorithm>
#include <utility>

namespace stabletree {
namespace {

// Pressure is the number of conflicts that an edge has with a random set of k edges. Below the first value
// the semidefinite bound adds little to odd cycles; above the second it usually wins.
constexpr double least_pressure = 2.5;
constexpr double high_pressure = 3.9;
constexpr double trial_share = 0.2;
constexpr double even_share = 0.5;
constexpr double leading_share = 0.85;
constexpr std::size_t trial_iterations = 80;
// An instance that the rival closes within this many iterations' work is not worth setting up for.
constexpr Work patience_iterations = 30;

double pressure(const Problem& problem) {
  const auto edges = static_cast<double>(problem.edge_count() + 1);
  return 2 * static_cast<double>(problem.conflicts.conflict_count()) * problem.tree_size() / (edges * edges);
}

}  // namespace

bool Race::over(const Root& root) const {
  const Problem& problem = root.run().problem();
  return sdp_ ? sdp_->solver().converged()
              : pressure(problem) < least_pressure || !fits_semidefinite(problem);
}

double Race::share(const Root& root, Cost rival) const {
  const double trial = pressure(root.run().problem()) >= high_pressure ? even_share : trial_share;
  if (history_.empty()) return trial;
  const auto [iterations, bound] = history_.back();
  if (bound > rival) return leading_share;
  if (iterations < trial_iterations) return trial;
  // It has about as much still to gain as the second half of its iterations brought.
  const auto halfway =
      std::ranges::lower_bound(history_, iterations / 2, {}, &std::pair<std::size_t, Cost>::first);
  return bound + (bound - halfway->second) > rival ? trial : 0;
}

Work Race::play(Root& root, Cost rival, Work slice, Budget& budget) {
  if (sdp_ && sdp_->run().reduction() != root.run().reduction()) {
    sdp_.reset();
    history_.clear();
  }
  if (over(root) || root.run().closed()) return 0;
  const Work iteration = semidefinite_iteration_work(root.run().problem());
  const auto work = static_cast<Work>(share(root, rival) * static_cast<double>(slice));
  if (work == 0 || (rival > -infinite_cost && budget.spent() < patience_iterations * iteration)) return 0;

  if (!sdp_) sdp_.emplace(root.run(), root.linear().reduced_costs());
  Budget part(budget, work);
  sdp_->advance(part);
  history_.emplace_back(sdp_->solver().iterations(), sdp_->solver().bound());
  fresh_ = true;
  if (sdp_->solver().bound() > rival) root.primal().follow(sdp_->guide(), budget);
  return work;
}

bool Race::shrink(Root& root, double least_share, Budget& budget) {
  if (!std::exchange(fresh_, false) || !root.reducing() || root.run().closed()) return false;
  return root.move_to(sdp_->fix_edges(least_share, budget), budget);
}

std::optional<std::vector<Cost>> Race::take_multipliers() {
  if (!sdp_ || !sdp_->solver().converged() || std::exchange(handed_over_, true)) return std::nullopt;
  return sdp_->solver().split().multipliers;
}

}  // namespace stabletree
