#include "core/heuristic/first_tree.hpp"

#include <algorithm>
#include <cmath>

#include "core/heuristic/beliefs.hpp"
#include "core/heuristic/greedy.hpp"

namespace stabletree {

Steps seek_first_tree(const Problem& problem, ExchangeWalk& walk, Random random, std::uint64_t sweeps) {
  Beliefs beliefs(problem, VertexId{random.below(problem.graph.vertex_count)});
  for (int round = 0; round < 20; ++round) {
    for (Steps s = beliefs.iterate(); s.next();) co_yield s.work();
  }
  std::vector<Cost> guide(problem.edge_count(), infinite_cost);
  for (const EdgeId edge : problem.edges()) {
    const float surprise = std::clamp(-std::log(beliefs.odds(edge)), -3.0F, 8.0F);
    guide[edge] = static_cast<Cost>(surprise * 1e6F);
    walk.set_cost(edge, 0.3F * surprise);
  }
  std::vector<EdgeId> tree;
  for (Steps s = greedy_tree(problem, guide, tree); s.next();) co_yield s.work();
  for (Steps s = walk.start(tree); s.next();) co_yield s.work();
  for (std::uint64_t sweep = 1; sweep <= sweeps && walk.best_weight() == infinite_cost; ++sweep) {
    for (Steps s = walk.sweep({1, 4.5}); s.next();) co_yield s.work();
    if (sweep % 2 == 0) walk.emphasise_conflicts(1);
    if (sweep % 100 == 0) walk.fade_emphasis();
  }
  walk.restore_costs();
}

}  // namespace stabletree
