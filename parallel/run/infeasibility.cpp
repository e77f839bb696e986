#include "parallel/run/infeasibility.hpp"

#include <fmt/format.h>

#include "core/io/names/edge_text.hpp"
#include "core/tree/kruskal.hpp"

namespace stabletree {
namespace {

std::optional<std::string> missing_path(const Instance& instance, const Graph& graph, bool restricted) {
  DisjointSets allowed(graph.vertex_count);
  DisjointSets given(graph.vertex_count);
  for (const EdgeId edge : graph.edges()) {
    allowed.unite(graph.ends[edge]);
    given.unite({VertexId{instance.edges[edge].u}, VertexId{instance.edges[edge].v}});
  }
  constexpr VertexId first{0};
  for (const VertexId vertex : graph.vertices()) {
    if (allowed.find(vertex) == allowed.find(first)) continue;
    return fmt::format("The graph is disconnected{}: no path joins the vertices {} and {}.",
                       given.find(vertex) != given.find(first) ? ""
                       : restricted ? " without the edges that are forbidden or conflict with a required one"
                                    : " without the edges that conflict with themselves",
                       vertex_text(instance, first), vertex_text(instance, vertex));
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> short_reason(const Instance& instance, const Problem& problem, bool restricted) {
  Kruskal kruskal;
  if (!is_finite(kruskal.solve(problem.graph, problem.weights)))
    return missing_path(instance, problem.graph, restricted);
  const auto flips = kruskal.flip_costs(problem.graph, problem.weights);
  std::vector<bool> bridge(problem.edge_count());
  for (const EdgeId edge : kruskal.tree()) bridge[edge] = !is_finite(flips[edge]);
  for (const EdgeId edge : problem.edges()) {
    if (!bridge[edge]) continue;
    for (const EdgeId other : problem.conflicts.neighbours(edge)) {
      if (!bridge[other]) continue;
      return fmt::format(
          "The edges {} and {} conflict, but both are bridges, which every spanning tree holds.",
          edge_text(instance, edge), edge_text(instance, other));
    }
  }
  return std::nullopt;
}

}  // namespace stabletree
