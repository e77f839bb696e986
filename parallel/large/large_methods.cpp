#include "parallel/large/large_methods.hpp"

#include <oneapi/tbb/parallel_for.h>

#include "core/heuristic/greedy.hpp"
#include "parallel/heuristic/primal.hpp"
#include "parallel/large/batch_ascent.hpp"
#include "parallel/large/dive.hpp"
#include "parallel/oracle/evaluation.hpp"
#include "parallel/presolve/presolve.hpp"

namespace stabletree {
namespace {

// Starting again loses the multipliers, so it must shrink the problem by this much.
constexpr double worthwhile_share = 0.5;
// Local search gets this share of the dives' work; all of it while they find no tree.
constexpr double local_share = 0.25;
// A dive goes on improving the multipliers, so the first need not wait for good ones.
constexpr double opening_tolerance = 1e-2;
// Dives get slower and better, until one takes thousands of rounds.
constexpr double first_care = 0.5;
constexpr double care_growth = 2.5;
constexpr double most_care = 500;

/// Offers the greedy tree in the order of the guide, and says whether it is free of conflicts.
bool offer_greedy_tree(const Run& run, std::span<const Cost> guide, Budget& budget) {
  std::vector<EdgeId> tree;
  if (!greedy_tree(run.problem(), guide, tree).run(budget)) return false;
  return run.offer_tree(tree) || run.problem().conflicts.is_stable(tree);
}

/// The linear bound of a large problem, and the trees that it leads to.
class Campaign {
 public:
  explicit Campaign(const Run& run)
      : run_(run), linear_(run, RowFamily::cliques_and_cycles), primal_(run), seeds_(run.options().seed) {}

  LinearBound& linear() { return linear_; }

  void raise_bound(double tolerance, Budget& budget) {
    if (over(budget)) return;
    run_.board().begin_phase("cuts");
    linear_.advance(budget, tolerance);
  }

  void open(Budget& budget) {
    raise_bound(opening_tolerance, budget);
    if (over(budget)) return;
    run_.board().begin_phase("repair");
    offer_greedy_tree(run_, linear_.reduced_costs(), budget);
  }

  /// Each call dives with more care than the last.
  void seek_trees(Budget& budget) {
    if (over(budget)) return;
    run_.board().begin_phase("dives");
    const Work before = budget.spent();
    const Problem& problem = run_.problem();
    const std::uint64_t seed = seeds_.next();
    std::vector<Cost> first_guide;
    std::atomic<bool> found = false;
    tbb::parallel_for(std::size_t{0}, heuristic_task_count(problem.conflicts), [&](std::size_t task) {
      if (budget.poll()) return;
      auto guide =
          dive(*linear_.relaxation(), problem.conflicts, problem.weights, care_, Random(seed, task), budget);
      if (offer_greedy_tree(run_, guide, budget)) found = true;
      if (task == 0) first_guide = std::move(guide);
    });
    care_ = std::min(care_ * care_growth, most_care);
    const auto spent = static_cast<double>(budget.spent() - before + problem.edge_count());
    if (!found) primal_.follow(first_guide, budget);
    primal_.improve(static_cast<Work>(found ? local_share * spent : spent), false, budget);
  }

  bool over(Budget& budget) const { return run_.closed() || budget.poll(); }

 private:
  const Run run_;
  LinearBound linear_;
  Primal primal_;
  Random seeds_;
  double care_ = first_care;
};

void run_large_ascent(const Run& run, Budget& budget) {
  std::vector<Cost> halves = run.problem().weights;
  for (Cost& weight : halves) weight /= 2;
  offer_greedy_tree(run, run.problem().weights, budget);
  ascend_in_batches(run, run.given_multipliers().value_or(std::move(halves)), budget);
}

// A bundle needs exact answers from the oracle to get beyond the linear bound, so only its start is
// evaluated.
void run_large_decomposition(const Run& run, Budget& budget) {
  Campaign campaign(run);
  campaign.open(budget);
  campaign.raise_bound(LinearBound::exact, budget);
  if (campaign.over(budget)) return;
  run.board().begin_phase("decomposition");
  RunOracle oracle(run);
  if (const auto given = run.given_multipliers()) Evaluation(run, oracle, *given).advance(budget);
  if (!campaign.over(budget)) Evaluation(run, oracle, campaign.linear().multipliers()).advance(budget);
}

}  // namespace

bool run_large_method(const Run& run, Method method, Budget& budget) {
  const SizeLimits& limits = run.board().size_limits();
  const std::size_t edges = run.problem().edge_count();
  if (method == Method::ascent && limits.large(edges)) {
    run_large_ascent(run, budget);
  } else if (method == Method::decomposition && !limits.searchable(edges)) {
    run_large_decomposition(run, budget);
  } else {
    return false;
  }
  return true;
}

std::optional<Run> narrow_large_problem(Run run, bool reducing, bool endless, Budget& budget) {
  const SizeLimits& limits = run.board().size_limits();
  std::optional<Campaign> campaign;
  while (limits.large(run.problem().edge_count())) {
    if (run.closed() || budget.poll()) return std::nullopt;
    const bool searchable = limits.searchable(run.problem().edge_count());
    bool stalled = false;
    if (!campaign) {
      campaign.emplace(run).open(budget);
      campaign->seek_trees(budget);
      campaign->raise_bound(LinearBound::fine, budget);
    } else {
      stalled = !campaign->linear().relaxation()->reheat();
      if (!stalled) campaign->raise_bound(LinearBound::fine, budget);
    }
    campaign->seek_trees(budget);
    if (campaign->over(budget)) return std::nullopt;
    const Run reduced = reducing ? campaign->linear().fix_edges(worthwhile_share, budget) : run;
    if (reduced.reduction() != run.reduction()) {
      campaign.reset();
      run = presolve(reduced, budget);
      if (run.closed()) return std::nullopt;
    } else if (searchable) {
      break;
    } else if (stalled && !endless) {
      return std::nullopt;
    }
  }
  return run;
}

}  // namespace stabletree
