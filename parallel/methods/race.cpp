#include "parallel/methods/race.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace stabletree {
namespace {

// Pressure is the number of conflicts that an edge has with a random set of k edges. Below the first value
// the semidefinite bound adds little to odd cycles; above the second it usually wins.
constexpr double least_pressure = 2.5;
constexpr double high_pressure = 3.9;
constexpr double trial_share = 0.2;
constexpr double even_share = 0.5;
constexpr double leading_share = 0.9;
constexpr std::size_t trial_iterations = 80;
// An instance that the rival closes within this many iterations' work is not worth setting up for.
constexpr Work patience_iterations = 30;
// A level of branching gains about a hundredth of the bound, so it takes over when iterating gains less.
constexpr std::size_t least_settled_iterations = 160;
constexpr double settled_gain = 0.006;

double pressure(const Problem& problem) {
  const auto edges = static_cast<double>(problem.edge_count() + 1);
  return 2 * static_cast<double>(problem.conflicts.conflict_count()) * problem.tree_size() / (edges * edges);
}

}  // namespace

double Race::Record::gain_since(double share) const {
  const auto then = static_cast<Work>(share * static_cast<double>(work()));
  const auto after = std::ranges::upper_bound(points_, then, {}, &std::pair<Work, Cost>::first);
  if (after == points_.end()) return 0;
  const auto since = static_cast<double>(bound()) - static_cast<double>(after->second);
  if (after == points_.begin()) return since;
  const auto before = after - 1;
  const double part =
      static_cast<double>(after->first - then) / static_cast<double>(after->first - before->first);
  return since + part * (static_cast<double>(after->second) - static_cast<double>(before->second));
}

bool Race::over(const Root& root) const {
  const Problem& problem = root.run().problem();
  if (pressure(problem) < least_pressure || !fits_semidefinite(problem)) return true;
  return !branching_ && heat_ && heat_->run.reduction() == root.run().reduction() && heat_->sdp &&
         heat_->sdp->solver().converged();
}

// A search gains about the same with each doubling of its work.
bool Race::leads(double extra_gain) const {
  const Record& rival = heat_->rival;
  const double doublings =
      std::log2(1 + static_cast<double>(heat_->own.work()) / static_cast<double>(rival.work() + 1));
  const double forgone = branching_ ? doublings * rival.gain_since(0.25) / 2 : 0;
  return static_cast<double>(heat_->own.bound()) + extra_gain > static_cast<double>(rival.bound()) + forgone;
}

bool Race::settled() const {
  const Semidefinite& solver = heat_->sdp->solver();
  return solver.converged() ||
         (solver.iterations() >= least_settled_iterations &&
          heat_->own.gain_since(0.65) < settled_gain * static_cast<double>(solver.bound()));
}

double Race::share() const {
  const double trial = pressure(heat_->run.problem()) >= high_pressure ? even_share : trial_share;
  if (!heat_->sdp) return trial;
  if (leads(0)) return leading_share;
  if (heat_->tree || settled()) return 0;
  // It has about as much still to gain as the second half of its work brought.
  return heat_->sdp->solver().iterations() < trial_iterations || leads(heat_->own.gain_since(0.5)) ? trial
                                                                                                   : 0;
}

Work Race::play(Root& root, Cost rival, Work slice, Budget& budget) {
  if (!heat_ || heat_->run.reduction() != root.run().reduction()) heat_.emplace(root.run());
  if (over(root) || root.run().closed()) return 0;
  heat_->rival.add(heat_->rival_turn, rival);
  const bool early = rival > -infinite_cost &&
                     budget.spent() < patience_iterations * semidefinite_iteration_work(root.run().problem());
  const auto work = static_cast<Work>(early ? 0 : share() * static_cast<double>(slice));
  if (work > 0) advance(root, work, budget);
  heat_->rival_turn = slice - work;
  return work;
}

void Race::advance(Root& root, Work work, Budget& budget) {
  std::optional<SemidefiniteBound>& sdp = heat_->sdp;
  std::optional<SemidefiniteTree>& tree = heat_->tree;
  Record& own = heat_->own;
  if (!sdp) sdp.emplace(heat_->run, root.linear().reduced_costs());
  if (branching_ && !tree && !own.empty() && settled()) tree.emplace(*sdp);
  Budget part(budget, work);
  if (tree) {
    tree->advance(part);
    own.add(part.spent(), tree->bound());
    return;
  }
  sdp->advance(part);
  own.add(part.spent(), sdp->solver().bound());
  heat_->fresh = true;
  if (leads(0)) root.primal().follow(sdp->guide(), budget);
}

bool Race::shrink(Root& root, double least_share, Budget& budget) {
  if (!heat_ || !std::exchange(heat_->fresh, false) || !root.reducing() || root.run().closed()) return false;
  return root.move_to(heat_->sdp->fix_edges(least_share, budget), budget);
}

std::optional<std::vector<Cost>> Race::take_multipliers() {
  if (!heat_ || !heat_->sdp || !heat_->sdp->solver().converged() || std::exchange(heat_->handed_over, true))
    return std::nullopt;
  return heat_->sdp->solver().split().multipliers;
}

}  // namespace stabletree
