#include "parallel/oracle/oracle.hpp"

#include <algorithm>
#include <numeric>

#include "core/model/problem.hpp"
#include "core/stable_set/annealing.hpp"

namespace stabletree {
namespace {

// Most calls end within the first slice. After each further one, annealing gets a share of its work.
constexpr Work first_slice = 10'000;
constexpr Work search_per_annealing = 12;
constexpr double annealing_temperature = 0.8;

class NoGoal final : public Goal {
  Cost threshold() const override { return infinite_cost / 4; }
  void offer(std::span<const EdgeId>, Cost) override {}
};

}  // namespace

Oracle::Oracle(const ConflictGraph& conflicts, std::uint32_t size, std::uint64_t seed, std::size_t memory,
               Platform platform)
    : conflicts_(conflicts),
      size_(size),
      seed_(seed),
      memory_(memory),
      platform_(std::move(platform)),
      route_(choose_route(conflicts, size, platform_.size_limits)),
      workspaces_(platform_) {
  if (route_.search) matrix_.emplace(conflicts);
}

OracleAnswer Oracle::solve(OracleQuery query, Budget& budget) {
  return Call(*this, std::move(query)).advance(budget);
}

void Oracle::warm_up(std::span<const Cost> costs, Budget& budget) {
  NoGoal goal;
  if (matrix_) warm_start({&*matrix_, costs, size_}, true, goal, budget);
}

Node Oracle::warm_start(const SearchSpace& space, bool refresh, Goal& goal, Budget& budget) {
  Node origin = origin_;
  if (refresh || origin.warm.empty()) workspaces_.warm_up(space, origin, goal, seed_, budget);
  if (refresh) origin_ = origin;
  return origin;
}

Oracle::Call::Call(Oracle& oracle, OracleQuery query)
    : oracle_(oracle), query_(std::move(query)), slice_(first_slice) {
  ++oracle_.calls_;
  for (const Cost cost : query_.costs) grid_ = grid_ == 1 ? 1 : std::gcd(grid_, cost);
  grid_ = std::max<Cost>(grid_, 1);
  margin_ = std::max(grid_, query_.tolerance);

  std::vector<Cost> costs(query_.costs.begin(), query_.costs.end());
  const auto size = static_cast<std::ptrdiff_t>(std::min<std::size_t>(oracle_.size_, costs.size()));
  const auto sum_of_first = [&](auto order) {
    std::nth_element(costs.begin(), costs.begin() + size, costs.end(), order);
    return std::accumulate(costs.begin(), costs.begin() + size, Cost{0});
  };
  dearest_ = sum_of_first(std::greater{});
  trivial_bound_ = oracle_.size_ <= costs.size() ? sum_of_first(std::less{}) : infinite_cost;
  threshold_ = query_.cutoff > dearest_ ? dearest_ : round_up(query_.cutoff, grid_) - margin_;
}

void Oracle::Call::offer(std::span<const EdgeId> solution, Cost cost) {
  const auto agrees = [&](Decision decision) {
    return (std::find(solution.begin(), solution.end(), decision.edge) != solution.end()) ==
           (decision.side == Fixing::in);
  };
  if (!std::all_of(query_.decisions.begin(), query_.decisions.end(), agrees)) return;
  if (cost - margin_ >= threshold()) return;
  threshold_ = cost - margin_;
  answer_.cost = cost;
  StableSet& set = answer_.sets.emplace_back(solution.begin(), solution.end());
  std::sort(set.begin(), set.end());
  if (cost <= query_.good_enough) running_->end(Stop::work_limit);  // which lets the jobs under way finish
}

Cost Oracle::Call::rounded(Cost bound) const {
  bound = round_up(std::max(bound, trivial_bound_), grid_);
  return bound > dearest_ ? infinite_cost : bound;
}

void Oracle::Call::start(Budget& budget) {
  const SearchSpace space{&*oracle_.matrix_, query_.costs, oracle_.size_, nullptr, query_.proof};
  std::function<void(Cost)> on_bound;
  if (query_.on_bound) on_bound = [this](Cost bound) { query_.on_bound(rounded(bound)); };
  Goal& goal = *this;
  search_.emplace(space, oracle_.warm_start(space, query_.decisions.empty(), goal, budget), goal,
                  oracle_.workspaces_, Lore{oracle_.lore_.seeds, oracle_.lore_.pseudo_costs}, oracle_.memory_,
                  on_bound);
  Node root = root_node(space);
  root.bound = trivial_bound_;
  const auto holds = [&](Decision decision) { return decide(space, decision, root); };
  if (!std::all_of(query_.decisions.begin(), query_.decisions.end(), holds)) return;
  search_->frontier().push(std::move(root));
}

void Oracle::Call::anneal(Work work, Budget& budget) {
  const std::size_t tasks = oracle_.platform_.cores();
  const std::uint64_t sweeps = 10 + 100 * work / tasks / (query_.costs.size() + 1);
  std::vector<StableSet> sets(tasks);
  for_tasks(oracle_.platform_.loop, tasks, budget, [&](std::size_t task, Budget& own) {
    Random random(oracle_.seed_, slice_ + task);
    sets[task] = StableSetAnnealing(oracle_.conflicts_, oracle_.size_)
                     .run(query_.costs, {}, {annealing_temperature, sweeps}, random, own, query_.decisions);
  });
  for (const StableSet& set : sets) {
    if (!set.empty()) offer(set, total_cost(query_.costs, set));
  }
}

void Oracle::Call::bound_without_search(Budget& budget) {
  if (!sparse_)
    sparse_.emplace(oracle_.conflicts_, oracle_.size_, query_.costs, query_.decisions, oracle_.seed_,
                    oracle_.platform_.loop);
  const auto on_bound = [this](Cost bound) {
    if (query_.on_bound) query_.on_bound(rounded(bound));
  };
  const auto on_set = [this](std::span<const EdgeId> set) { offer(set, total_cost(query_.costs, set)); };
  sparse_->advance({on_bound, on_set, [this] { return threshold(); }}, query_.proof, budget);
  answer_.bound = trivial_bound_ = rounded(sparse_->bound());
  answer_.finished = answer_.bound > threshold();
}

std::vector<double> Oracle::Call::open_point() const {
  return search_ ? search_->frontier().mean_point(query_.costs.size()) : std::vector<double>();
}

OracleAnswer Oracle::Call::advance(Budget& budget) {
  Budget mine(budget, unlimited_work);
  running_ = &mine;
  // A search cannot build on a bound that its proof lacks.
  if (!oracle_.matrix_ || (!oracle_.route_.linear_program && !search_ && !query_.proof)) {
    bound_without_search(mine);
    if (!oracle_.matrix_ || answer_.finished || mine.exhausted()) return answer_;
  }
  if (!search_) start(mine);
  const std::uint64_t nodes_before = search_->node_count();
  if (query_.decisions.empty()) std::swap(search_->lore(), oracle_.lore_);
  for (;; slice_ *= 2) {
    Budget share(mine, slice_);
    search_->run(share);
    if (search_->finished() || mine.poll()) break;
    if (query_.anneal) anneal(slice_ / search_per_annealing, mine);
  }
  if (query_.decisions.empty()) std::swap(search_->lore(), oracle_.lore_);
  oracle_.nodes_ += search_->node_count() - nodes_before;
  answer_.finished = search_->finished();
  answer_.bound = rounded(search_->bound());
  return answer_;
}

}  // namespace stabletree
