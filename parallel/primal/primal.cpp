#include "parallel/primal/primal.hpp"

#include <algorithm>

#include "core/heuristic/assembly.hpp"
#include "core/heuristic/neighbourhood.hpp"
#include "core/heuristic/repair.hpp"
#include "core/linear/subgradient/dive.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree {
namespace {

// About a hundred nodes. The size of the neighbourhoods ends up where half of them are solved in that.
constexpr Work neighbourhood_work = 20'000;
constexpr double neighbourhood_share = 0.3;
constexpr double growth = 1.05;
// Dives get slower and better, until one takes thousands of rounds.
constexpr double first_effort = 0.5;
constexpr double effort_growth = 2.5;
constexpr double idle_effort_growth = 1.5;
constexpr double most_effort = 500;
// Improving the tree gets this share of a dive's work, or all of it if the dive gained nothing. Each way to
// improve keeps a part, so that it can show when it has become the better one.
constexpr double local_share = 0.25;
constexpr double least_heuristic_share = 0.1;
constexpr double seeking_region_share = 0.2;  // local search is the better one at finding a first tree
constexpr double fruitless_decay = 0.7;       // for regions that have never gained

}  // namespace

Primal::Primal(Run run)
    : run_(std::move(run)),
      workspaces_(run_.options().seed, run_.platform()),
      dive_seeds_(run_.options().seed),
      dive_effort_(first_effort) {
  Random seeds(run_.options().seed, run_.problem().edge_count());
  for (std::size_t i =
           std::min(std::max<std::size_t>(memory_allowance(run_.options()) / 2 / run_.route().heuristic_bytes,
                                          run_.route().search ? 1 : 0),
                    run_.platform().cores());
       i > 0; --i) {
    searchers_.push_back(std::make_unique<Searcher>(run_.problem(), seeds.next()));
  }
}

void Primal::follow(std::span<const Cost> costs, Budget& budget) {
  if (run_.closed() || budget.poll()) return;
  run_.board().begin_phase("repair");
  costs_.assign(costs.begin(), costs.end());
  run_.loop()(searchers_.size(), [&](std::size_t i) {
    searchers_[i]->local.follow(costs_);
    if (const auto tree = repair(run_.problem(), costs_, budget, searchers_[i]->random.next()))
      run_.offer_tree(*tree);
  });
}

void Primal::assemble(std::span<const Cost> costs, Budget& budget) const {
  if (run_.closed() || budget.poll()) return;
  run_.board().begin_phase("repair");
  BaseFinder finder(run_.loop());
  finder.solve({&run_.problem().graph, run_.problem().tree_size()}, costs);
  if (const auto tree = assemble_tree(run_.problem(), finder.base(), run_.loop(), budget))
    run_.offer_tree(*tree);
}

void Primal::round(const ParentProgram& program, Budget& budget) {
  if (run_.closed() || budget.poll()) return;
  run_.board().begin_phase("rounding");
  const std::vector<EdgeId> edges =
      ParentProgram(program).round(rounding_effort_, dive_seeds_.next(), budget);
  rounding_effort_ = std::min(rounding_effort_ * effort_growth, most_effort);
  if (const auto tree = assemble_tree(run_.problem(), edges, run_.loop(), budget)) run_.offer_tree(*tree);
}

void Primal::dive_from(RelaxAndCut relaxation, Budget& whole) {
  if (run_.closed() || whole.poll()) return;
  run_.board().begin_phase("dives");
  Budget budget(whole, unlimited_work);
  const Cost before = run_.cutoff();
  Dive result = dive(std::move(relaxation), dive_effort_, Random(dive_seeds_.next()), budget);
  if (const auto tree = assemble_tree(run_.problem(), result.base, run_.loop(), budget))
    run_.offer_tree(*tree);
  const bool gained = run_.cutoff() < before;
  dive_effort_ = std::min(dive_effort_ * (gained ? effort_growth : idle_effort_growth), most_effort);
  const auto work = static_cast<Work>((gained ? local_share : 1) *
                                      static_cast<double>(budget.spent() + run_.problem().edge_count()));
  if (!run_.tree()) follow(result.costs, budget);
  costs_ = std::move(result.costs);
  improve_by_regions(work, budget);
}

// Regions gain most where conflicts are local, and local search where they are not. Each gets work by what it
// gained.
void Primal::improve_by_regions(Work work, Budget& budget) {
  auto tree = run_.tree();
  if (!tree && !x_.empty()) tree = run_.nearest();
  if (!tree || !is_spanning_tree(run_.problem().graph, *tree)) return search_locally(work, budget);
  if (run_.closed() || budget.poll()) return;
  run_.board().begin_phase("regions");
  const double wanted = run_.tree() ? region_share_ : seeking_region_share;
  const double share = searchers_.empty() ? 1 : wanted;
  const auto region_work = static_cast<Work>(share * static_cast<double>(work));
  const Cost first = run_.cutoff();
  if (!regions_) regions_.emplace(run_);
  regions_->improve(std::move(*tree), {costs_.empty() ? run_.problem().weights : costs_, x_}, region_work,
                    budget);
  const Cost second = run_.cutoff();
  search_locally(work - region_work, budget);
  const double by_regions = static_cast<double>(first - second) * (1 - share);
  const double by_search = static_cast<double>(second - run_.cutoff()) * share;
  regions_gained_ = regions_gained_ || second < first;
  if (by_regions + by_search > 0) {
    region_share_ = by_regions / (by_regions + by_search);
  } else if (!regions_gained_ && run_.tree()) {
    region_share_ *= fruitless_decay;
  }
  region_share_ = std::clamp(region_share_, least_heuristic_share, 1 - least_heuristic_share);
}

void Primal::search_locally(Work work, Budget& budget) {
  if (run_.closed() || budget.poll() || searchers_.empty()) return;
  const auto tree = run_.tree();
  const bool whole = tree && is_stable_tree(run_.problem(), *tree, run_.loop());
  run_.board().begin_phase("local search");
  run_.loop()(searchers_.size(), [&](std::size_t i) {
    if (whole) searchers_[i]->local.offer(*tree);
    Budget share(budget, work / searchers_.size());
    searchers_[i]->local.run(share,
                             [&](std::span<const EdgeId> found, Cost /*weight*/) { run_.offer_tree(found); });
    if (!tree && !searchers_[i]->local.nearest_tree().empty())
      run_.offer_tree(searchers_[i]->local.nearest_tree());
  });
}

void Primal::improve(Work work, bool exact, Budget& budget) {
  if (!run_.route().linear_program || !x_.empty()) return improve_by_regions(work, budget);
  const auto nearby_work =
      static_cast<Work>(exact && run_.tree() ? neighbourhood_share * static_cast<double>(work) : 0);
  search_locally(work - nearby_work, budget);
  if (nearby_work < searchers_.size() * neighbourhood_work / 2 || run_.closed() || budget.poll()) return;

  run_.board().begin_phase("neighbourhoods");
  run_.loop()(searchers_.size(), [&](std::size_t i) {
    Budget share(budget, nearby_work / searchers_.size());
    while (!share.poll(1 + run_.problem().edge_count() / 10)) search_nearby(*searchers_[i], share);
  });
}

void Primal::search_nearby(Searcher& searcher, Budget& budget) {
  const Problem& problem = run_.problem();
  const auto fixings = neighbourhood(problem, run_.tree().value(), costs_.empty() ? problem.weights : costs_,
                                     static_cast<std::uint32_t>(searcher.released), searcher.random);
  const Run nearby = run_.reduced(reduce(problem, fixings), 0);
  Budget share(budget, neighbourhood_work);
  TreeSearch search(nearby, workspaces_, false, share);
  search.search().run(share);
  const bool finished = search.search().finished();
  if (budget.exhausted()) return;
  searcher.released =
      std::clamp(searcher.released * (finished ? growth : 1 / growth), 1.0, problem.tree_size() + 1.0);
}

}  // namespace stabletree
