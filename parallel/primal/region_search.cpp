#include "parallel/primal/region_search.hpp"

#include "core/tree/kruskal.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/search/search.hpp"

namespace stabletree {
namespace {

// Regions grow while most are solved within a few dozen nodes, and shrink if not.
constexpr double first_region_size = 40;
constexpr double least_region_size = 8;
constexpr double most_region_size = 400;
constexpr Work region_work = 8'000;
constexpr double solved_share = 0.8;
constexpr double region_growth = 1.15;
// A pass over the whole tree that gains nothing gives each region this share more work.
constexpr double allowance_growth = 0.15;

class LighterTree final : public Goal {
 public:
  explicit LighterTree(Region& region)
      : region_(region),
        threshold_(region.has_conflict
                       ? heaviest_tree_cost(region.problem.graph, region.problem.weights)
                       : std::accumulate(region.problem.weights.data(),
                                         region.problem.weights.data() + region.released.size(),
                                         -region.problem.unit)) {}

  Cost threshold() const override { return threshold_.load(std::memory_order_relaxed); }

  void offer(std::span<const EdgeId> tree, Cost cost) override {
    const std::scoped_lock lock(mutex_);
    if (cost > threshold()) return;
    threshold_ = cost - region_.problem.unit;
    region_.better.clear();
    for (const EdgeId edge : tree) region_.better.push_back(region_.source[edge]);
  }

 private:
  Region& region_;
  std::atomic<Cost> threshold_;
  std::mutex mutex_;
};

}  // namespace

RegionSearch::RegionSearch(const Run& run)
    : run_(run),
      incidence_(incident_edges(run.problem().graph, run.loop())),
      workspaces_(run.options().seed, run.platform()),
      seeds_(run.options().seed),
      size_(first_region_size),
      work_per_region_(region_work / 2),
      allowance_(region_work) {}

void RegionSearch::improve(std::vector<EdgeId> tree, Hints hints, Work work, Budget& budget) {
  const Problem& problem = run_.problem();
  // A pass is planned to fit the work, and is then finished.
  for (Budget share(budget, unlimited_work); !share.poll() && share.spent() < work && !run_.closed();) {
    const Work before = share.spent();
    const Cost cutoff = run_.cutoff();
    const bool has_conflicts = !is_stable_tree(problem, tree, run_.loop());
    const Regions regions(problem, incidence_, hints, std::move(tree), has_conflicts);
    const auto size = static_cast<std::size_t>(size_);
    const std::size_t count = std::min<std::size_t>(
        1 + problem.tree_size() / size,
        std::max<std::size_t>((work - before) / work_per_region_, run_.platform().cores()));
    const auto chosen = regions.choose(count, size, seeds_.next(), run_.loop());
    std::vector<Region> results(chosen.size());
    std::atomic<std::size_t> solved = 0;
    run_.loop()(chosen.size(), [&](std::size_t i) {
      if (share.poll(size)) return;
      Budget part(share, static_cast<Work>(allowance_));
      Region region = regions.extract(chosen[i]);
      solved += solve(region, !hints.x.empty(), part) ? 1 : 0;
      region.problem = {};
      if (!region.better.empty()) results[i] = std::move(region);
    });
    tree = regions.merge(results);
    run_.offer_tree(tree);
    run_.board().count("regions", chosen.size());
    share.poll(1 + problem.tree_size() / 5);
    work_per_region_ = 1 + (share.spent() - before) / std::max<std::size_t>(chosen.size(), 1);
    // Once small regions gain nothing, larger ones must be given the time.
    const double covered = static_cast<double>(chosen.size() * size) / problem.tree_size();
    const bool gained =
        run_.cutoff() < cutoff || (has_conflicts && std::ranges::any_of(results, &Region::has_conflict));
    if (!gained) allowance_ *= 1 + allowance_growth * std::min(covered, 1.0);
    const bool easy = static_cast<double>(solved) >= solved_share * static_cast<double>(chosen.size());
    size_ =
        std::clamp(size_ * (easy ? region_growth : 1 / region_growth), least_region_size, most_region_size);
  }
}

bool RegionSearch::solve(Region& region, bool zero_half, Budget& budget) {
  const Problem& problem = region.problem;
  const ConflictMatrix matrix(problem.conflicts);
  SearchSpace space{&matrix, problem.weights, problem.tree_size(), &problem.graph};
  space.zero_half = zero_half;
  LighterTree goal(region);
  Node origin;
  workspaces_.lease()->expander.warm_up(space, origin, goal, budget);
  Search search(space, std::move(origin), goal, workspaces_,
                memory_allowance(run_.options()) / run_.platform().cores());
  search.frontier().push(root_node(space));
  search.run(budget);
  return search.finished();
}

}  // namespace stabletree
