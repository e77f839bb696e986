#include "parallel/heuristic/primal.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

#include "core/heuristic/neighbourhood.hpp"
#include "core/heuristic/repair.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree {
namespace {

// About a hundred nodes. The size of the neighbourhoods settles where half of them are solved in that.
constexpr Work neighbourhood_work = 20'000;
constexpr double neighbourhood_share = 0.3;
constexpr double growth = 1.05;

}  // namespace

Primal::Primal(Run run)
    : run_(std::move(run)), guide_(run_.problem().weights), workspaces_(run_.options().seed) {
  Random seeds(run_.options().seed, run_.problem().edge_count());
  for (std::size_t i = heuristic_task_count(run_.problem().conflicts); i > 0; --i) {
    searchers_.push_back(std::make_unique<Searcher>(run_.problem(), seeds.next()));
  }
}

void Primal::follow(std::span<const Cost> guide, Budget& budget) {
  if (run_.closed() || budget.poll()) return;
  run_.board().begin_phase("repair");
  guide_.assign(guide.begin(), guide.end());
  tbb::parallel_for(std::size_t{0}, searchers_.size(), [&](std::size_t i) {
    searchers_[i]->local.guide(guide_);
    if (const auto tree = repair(run_.problem(), guide_, budget, searchers_[i]->random.next()))
      run_.offer_tree(*tree);
  });
}

void Primal::improve(Work work, bool exact, Budget& budget) {
  if (run_.closed() || budget.poll()) return;
  const auto tree = run_.tree();
  const bool whole = tree && is_stable_tree(run_.problem(), *tree);
  const auto nearby_work =
      static_cast<Work>(exact && tree ? neighbourhood_share * static_cast<double>(work) : 0);

  run_.board().begin_phase("local search");
  tbb::parallel_for(std::size_t{0}, searchers_.size(), [&](std::size_t i) {
    if (whole) searchers_[i]->local.offer(*tree);
    Budget share(budget, (work - nearby_work) / searchers_.size());
    searchers_[i]->local.run(share,
                             [&](std::span<const EdgeId> found, Cost /*weight*/) { run_.offer_tree(found); });
  });

  if (nearby_work < neighbourhood_work / 2 || run_.closed()) return;
  run_.board().begin_phase("neighbourhoods");
  Budget share(budget, nearby_work);
  tbb::parallel_for(std::size_t{0}, searchers_.size(), [&](std::size_t i) {
    while (!share.poll(1 + run_.problem().edge_count() / 10)) search_nearby(*searchers_[i], share);
  });
}

void Primal::search_nearby(Searcher& searcher, Budget& budget) {
  const Problem& problem = run_.problem();
  const auto fixings = neighbourhood(problem, run_.tree().value(), guide_,
                                     static_cast<std::uint32_t>(searcher.released), searcher.random);
  const Run nearby = run_.reduced(reduce(problem, fixings), 0);
  bool finished = false;
  if (nearby.problem().edge_count() <= ConflictMatrix::most_edges) {
    Budget share(budget, neighbourhood_work);
    TreeSearch search(nearby, workspaces_, false, share);
    search.search().run(share);
    finished = search.search().finished();
  }
  if (budget.exhausted()) return;
  searcher.released =
      std::clamp(searcher.released * (finished ? growth : 1 / growth), 1.0, problem.tree_size() + 1.0);
}

}  // namespace stabletree
