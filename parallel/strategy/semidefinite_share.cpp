#include "parallel/strategy/semidefinite_share.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/search/semidefinite_node.hpp"

namespace stabletree {
namespace {

// The main bound keeps a little, in case it catches up. A trial must be long enough to show a trend.
constexpr double leading_share = 0.9;
constexpr std::size_t trial_iterations = 2 * Semidefinite::round_length;
// An instance that the main bound closes within this many iterations' work is not worth setting up for.
constexpr Work patience_iterations = 30;
// It is stationary when the last third of its work has gained less than this share of the bound.
constexpr std::size_t least_stationary_iterations = 160;
constexpr double stationary_gain = 0.006;
// A child goes on converging, so branching takes over much sooner. It only waits for a bound that runs away.
constexpr std::size_t least_root_iterations = 2 * Semidefinite::round_length;
constexpr double running_gain = 0.03;

}  // namespace

double SemidefiniteShare::Record::gain_since(double share) const {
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

bool SemidefiniteShare::over(const Root& root) const {
  if (root.run().route().semidefinite_trial == 0) return true;
  return !branching_ && attempt_ && attempt_->run.reduction() == root.run().reduction() && attempt_->sdp &&
         attempt_->sdp->solver().converged();
}

// A search gains about the same with each doubling of its work.
bool SemidefiniteShare::leads(double extra_gain) const {
  const Record& main = attempt_->main;
  const double doublings =
      std::log2(1 + static_cast<double>(attempt_->own.work()) / static_cast<double>(main.work() + 1));
  const double forgone = branching_ ? doublings * main.gain_since(0.25) / 2 : 0;
  return static_cast<double>(attempt_->own.bound()) + extra_gain >
         static_cast<double>(main.bound()) + forgone;
}

bool SemidefiniteShare::gains_less(double share, std::size_t least_iterations) const {
  const Semidefinite& solver = attempt_->sdp->solver();
  const Problem& problem = attempt_->run.problem();
  const double size = Magnitude(problem.weights, problem.tree_size())(static_cast<double>(solver.bound()));
  return solver.converged() ||
         (solver.iterations() >= least_iterations && attempt_->own.gain_since(0.65) < share * size);
}

double SemidefiniteShare::share() const {
  const double trial = attempt_->run.route().semidefinite_trial;
  if (!attempt_->sdp) return trial;
  const Semidefinite& solver = attempt_->sdp->solver();
  if (leads(0)) return leading_share;
  if (gains_less(stationary_gain, least_stationary_iterations)) return 0;
  if (leads(solver.forecast() - static_cast<double>(solver.bound()))) return leading_share;
  // It has about as much still to gain as the second half of its work brought.
  return solver.iterations() < trial_iterations || leads(attempt_->own.gain_since(0.5)) ? trial : 0;
}

Work SemidefiniteShare::allot(const Root& root, Cost main, Work slice, const Budget& budget) {
  if (!attempt_ || attempt_->run.reduction() != root.run().reduction()) {
    attempt_.emplace(root.run());
    hint_.assign(root.linear()->reduced_costs().begin(), root.linear()->reduced_costs().end());
  }
  if (over(root) || root.run().closed()) return 0;
  attempt_->main.add(attempt_->main_turn, main);
  const bool early = main > -infinite_cost &&
                     budget.spent() < patience_iterations * semidefinite_iteration_work(root.run().problem());
  const auto work = static_cast<Work>(early ? 0 : share() * static_cast<double>(slice));
  attempt_->main_turn = slice - work;
  return work;
}

void SemidefiniteShare::advance(Root& root, Work work, Budget& budget) {
  std::optional<SemidefiniteBound>& sdp = attempt_->sdp;
  Record& own = attempt_->own;
  if (!sdp) sdp.emplace(attempt_->run, hint_);
  Budget part(budget, work);
  sdp->advance(part, unlimited_work);
  own.add(part.spent(), sdp->solver().bound());
  attempt_->fresh = true;
  if (leads(0)) root.primal().follow(sdp->preference(), budget);
}

bool SemidefiniteShare::shrink(Root& root, double least_share, Budget& budget) {
  if (!attempt_ || !std::exchange(attempt_->fresh, false) || !root.reducing() || root.run().closed())
    return false;
  return root.move_to(attempt_->sdp->fix_edges(least_share, budget), budget);
}

std::optional<Node> SemidefiniteShare::take_search(const Root& root) {
  if (!branching_ || !attempt_ || attempt_->run.reduction() != root.run().reduction() ||
      attempt_->own.empty() || !gains_less(running_gain, least_root_iterations) || !leads(0))
    return std::nullopt;
  Node node = semidefinite_root(attempt_->sdp->solver());
  attempt_.reset();
  return node;
}

std::optional<std::vector<Cost>> SemidefiniteShare::take_multipliers(const Root& root) {
  if (attempt_ && attempt_->run.reduction() != root.run().reduction()) return std::nullopt;
  if (!attempt_ || !attempt_->sdp || !attempt_->sdp->solver().converged() ||
      std::exchange(attempt_->handed_over, true))
    return std::nullopt;
  return attempt_->sdp->solver().split().multipliers;
}

}  // namespace stabletree
