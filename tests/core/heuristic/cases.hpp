#pragma once

#include <optional>

#include "core/support/budget.hpp"
#include "core/support/random.hpp"
#include "core/tree/kruskal.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {

/// A tiny instance with a loop and a parallel edge added on odd seeds. Unset if it is disconnected.
inline std::optional<Problem> connected_tiny_problem(std::uint64_t seed) {
  Problem problem = problem_of(tiny_instance(seed));
  if (!is_finite(Kruskal().solve(problem.graph, problem.weights))) return std::nullopt;
  if (seed % 2 == 0 || problem.edge_count() == 0) return problem;

  const auto twin = static_cast<std::uint32_t>(problem.edge_count());
  std::vector<Conflict> conflicts{{twin, twin - 1}, {twin + 1, 0}};
  for (const EdgeId edge : problem.edges()) {
    for (const EdgeId other : problem.conflicts.neighbours(edge)) conflicts.push_back({edge, other});
  }
  problem.graph.ends.push_back(problem.graph.ends.front());
  problem.graph.ends.push_back({VertexId{0}, VertexId{0}});
  problem.weights.insert(problem.weights.end(), {problem.unit, 0});
  problem.conflicts = ConflictGraph(problem.edge_count(), conflicts);
  return problem;
}

inline Problem one_vertex_problem(std::size_t loops) {
  return {{1, std::vector<Ends>(loops)}, ConflictGraph(loops, {}), std::vector<Cost>(loops, 1)};
}

/// Random conflicts among all edges but those of a hidden tree, so many that it is nearly the only one.
inline Problem planted_problem(std::uint32_t vertices, std::uint32_t edges, std::uint32_t conflicts,
                               std::uint64_t seed) {
  Instance instance = random_instance(vertices, edges, conflicts, seed);
  Random random(seed, 1);
  std::vector<Cost> costs(edges);
  for (Cost& cost : costs) cost = random.below(1'000'000);
  Kruskal kruskal;
  kruskal.solve(problem_of(instance).graph, costs);
  std::vector<bool> hidden(edges);
  for (const EdgeId edge : kruskal.tree()) hidden[edge] = true;
  std::erase_if(instance.conflicts, [&](Conflict pair) { return hidden[pair.first] && hidden[pair.second]; });
  return problem_of(instance);
}

/// A budget that ends at its `count`-th poll.
inline Budget::Limits stop_at_poll(int count) {
  return {.interrupted = [count]() mutable { return --count <= 0; }};
}

}  // namespace stabletree::test
