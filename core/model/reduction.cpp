#include "core/model/reduction.hpp"

#include "core/model/disjoint_sets.hpp"

namespace stabletree {

std::vector<EdgeId> Reduction::lift(std::span<const EdgeId> tree) const {
  std::vector<EdgeId> edges = forced;
  for (const EdgeId edge : tree) edges.push_back(source[edge]);
  return edges;
}

Reduction reduce(const Problem& problem, std::span<const Fixing> fixings, std::span<const Conflict> implied,
                 const Loop& loop) {
  Reduction reduction;
  reduction.forced =
      edges_where(problem.graph, loop, [&](EdgeId edge) { return fixings[edge] == Fixing::in; });
  reduction.offset = total_cost(problem.weights, reduction.forced);
  DisjointSets components(problem.graph.vertex_count);
  for (const EdgeId edge : reduction.forced) components.unite(problem.graph.ends[edge]);

  Problem& reduced = reduction.problem;
  std::vector<VertexId> label;
  reduced.graph.vertex_count = components.label(label);
  reduced.unit = problem.unit;
  const auto ends_of = [&](EdgeId edge) {
    return Ends{label[problem.graph.ends[edge].u], label[problem.graph.ends[edge].v]};
  };
  Buffer<EdgeId> renamed(problem.edge_count());
  const std::vector<EdgeId>& source = reduction.source = edges_where(problem.graph, loop, [&](EdgeId edge) {
    renamed[edge] = no_edge;
    return fixings[edge] == Fixing::free && ends_of(edge).u != ends_of(edge).v &&
           std::ranges::none_of(problem.conflicts.neighbours(edge),
                                [&](EdgeId other) { return fixings[other] == Fixing::in; });
  });
  resize_in_parallel(loop, reduced.graph.ends, source.size());
  resize_in_parallel(loop, reduced.weights, source.size());
  for_each_index(loop, source.size(), [&](std::size_t edge) {
    renamed[source[edge]] = static_cast<EdgeId>(edge);
    reduced.graph.ends[edge] = ends_of(source[edge]);
    reduced.weights[edge] = problem.weights[source[edge]];
  });
  reduced.conflicts = problem.conflicts.among(source, renamed, loop);
  if (implied.empty()) return reduction;
  std::vector<Conflict> conflicts = reduced.conflicts.pairs();
  for (const auto [a, b] : implied) {
    if (renamed[a] != no_edge && renamed[b] != no_edge) conflicts.push_back({renamed[a], renamed[b]});
  }
  reduced.conflicts = ConflictGraph(source.size(), conflicts, loop);
  return reduction;
}

}  // namespace stabletree
