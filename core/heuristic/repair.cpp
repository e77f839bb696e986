#include "core/heuristic/repair.hpp"

#include "core/heuristic/annealer.hpp"
#include "core/heuristic/greedy.hpp"

namespace stabletree {

std::optional<std::vector<EdgeId>> repair(const Problem& problem, std::span<const Cost> guide, Budget& budget,
                                          std::uint64_t seed) {
  std::vector<EdgeId> tree;
  if (!greedy_tree(problem, guide, tree).run(budget)) return std::nullopt;
  ExchangeWalk walk(problem, Random(seed));
  if (walk.start(tree).run(budget)) {
    Annealer annealer(problem, walk);
    if (annealer.anneal({0.05, 0.01, 60}).run(budget)) annealer.quench(60).run(budget);
  }
  if (walk.best_weight() == infinite_cost) return std::nullopt;
  return walk.best_tree();
}

}  // namespace stabletree
