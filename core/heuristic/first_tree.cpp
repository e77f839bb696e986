#include "core/heuristic/first_tree.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/heuristic/beliefs.hpp"
#include "core/heuristic/greedy.hpp"

namespace stabletree {
namespace {

// The order of the beliefs has converged by then.
constexpr int belief_rounds = 15;

// An edge costs its log odds against, within limits that leave the walk free to overrule the beliefs.
constexpr float least_surprise = -3;
constexpr float greatest_surprise = 8;
constexpr float cost_grid = 1 << 20;
constexpr float belief_strength = 0.45F;

/// At temperature 1. Emphasis, as in an anneal, moves the walk on from conflicts that persist.
struct Manner {
  float penalty;
  std::uint64_t emphasis_period;
  std::uint64_t fade_period;
};

// A hidden tree is found fastest just before the walk would freeze without it.
constexpr Manner guided_manner{.penalty = 2.9F, .emphasis_period = 2, .fade_period = 100};
// Where conflicts are local, all places must be free of them at once. So the walk is cold, and only emphasis
// stirs it.
constexpr Manner unguided_manner{.penalty = 8, .emphasis_period = 1, .fade_period = 1000};

// Such a walk finds a tree soonest if it ignores the weights, but that tree can be half as heavy again.
constexpr std::array weight_strengths{2.5F, 1.0F, 0.0F};

// The last sweeps raise the penalty further, to freeze into a tree that is near.
constexpr float freezing_share = 0.1F;
constexpr float freezing_rise = 3;

/// Walks until a tree is found or the sweeps are spent, and gives the walk its own costs back.
Steps wander(ExchangeWalk& walk, Manner manner, std::uint64_t sweeps, std::size_t& fewest_conflicts) {
  fewest_conflicts = walk.conflict_count();
  for (std::uint64_t sweep = 1; sweep <= sweeps && !is_finite(walk.best_weight()); ++sweep) {
    const float progress = static_cast<float>(sweep) / static_cast<float>(sweeps);
    const float freezing = std::max(0.0F, 1 - (1 - progress) / freezing_share);
    const float penalty = manner.penalty + freezing * freezing_rise;
    for (Steps part = walk.sweep({1, penalty}); part.next();) co_yield part.work();
    fewest_conflicts = std::min(fewest_conflicts, walk.tally().fewest_conflicts);
    if (sweep % manner.emphasis_period == 0) walk.emphasise_conflicts(1);
    if (sweep % manner.fade_period == 0) walk.fade_emphasis();
  }
  walk.restore_costs();
}

}  // namespace

Steps seek_first_tree(const Problem& problem, ExchangeWalk& walk, Random random, std::uint64_t sweeps,
                      std::size_t& fewest_conflicts) {
  Beliefs beliefs(problem, VertexId{random.below(problem.graph.vertex_count)});
  for (int round = 0; round < belief_rounds; ++round) {
    for (Steps part = beliefs.iterate(); part.next();) co_yield part.work();
  }
  std::vector<Cost> lagrangean_costs(problem.edge_count());
  for (const EdgeId edge : problem.edges()) {
    const float surprise = std::clamp(-std::log(beliefs.odds(edge)), least_surprise, greatest_surprise);
    lagrangean_costs[edge] = static_cast<Cost>(surprise * cost_grid);
    walk.set_cost(edge, belief_strength * surprise);
  }
  std::vector<EdgeId> tree;
  for (Steps part = greedy_tree(problem, lagrangean_costs, tree); part.next();) co_yield part.work();
  for (Steps part = walk.start(tree); part.next();) co_yield part.work();
  for (Steps part = wander(walk, guided_manner, sweeps, fewest_conflicts); part.next();) co_yield part.work();
}

Steps seek_first_tree_unguided(const Problem& problem, ExchangeWalk& walk, std::uint64_t sweeps,
                               std::size_t& fewest_conflicts) {
  for (const EdgeId edge : problem.edges()) walk.set_cost(edge, 0);
  return wander(walk, unguided_manner, sweeps, fewest_conflicts);
}

Steps seek_light_first_tree(const Problem& problem, ExchangeWalk& walk, std::uint64_t sweeps) {
  std::size_t fewest_conflicts = 0;
  for (const float strength : weight_strengths) {
    for (const EdgeId edge : problem.edges())
      walk.set_cost(edge, strength * walk.scale().cost(problem.weights[edge]));
    for (Steps part = wander(walk, unguided_manner, sweeps, fewest_conflicts); part.next();)
      co_yield part.work();
  }
}

}  // namespace stabletree
