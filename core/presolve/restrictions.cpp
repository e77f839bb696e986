#include "core/presolve/restrictions.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/io/names/edge_text.hpp"
#include "core/model/disjoint_sets.hpp"

namespace stabletree {
namespace {

std::vector<EdgeId> distinct_edges(std::string_view option, std::span<const std::uint32_t> given,
                                   std::size_t edge_count) {
  std::vector<EdgeId> edges;
  for (const std::uint32_t edge : given) {
    if (edge >= edge_count) throw Error(fmt::format("{}: there is no edge {}", option, edge));
    edges.push_back(EdgeId{edge});
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

void make_loop(Ends& ends) { ends.v = ends.u; }

std::string cause_of_clash(const Restrictions& restrictions, const Instance& instance, EdgeId edge) {
  if (std::ranges::binary_search(restrictions.forbidden, edge)) return "is also forbidden";
  if (std::ranges::count(instance.conflicts, Conflict{edge, edge}) > 0) return "conflicts with itself";
  return instance.edges[edge].u == instance.edges[edge].v ? "is a loop"
                                                          : "closes a cycle with other required edges";
}

}  // namespace

Restrictions::Restrictions(const Options& options, std::size_t edge_count)
    : required(distinct_edges("required", options.required, edge_count)),
      forbidden(distinct_edges("forbidden", options.forbidden, edge_count)),
      cutoff(options.cutoff == HUGE_VAL ? std::nullopt : options.cutoff) {
  if (cutoff && !std::isfinite(*cutoff)) throw Error(fmt::format("cutoff: {} is not a weight", *cutoff));
}

std::optional<EdgeId> impose(const Restrictions& restrictions, Graph& graph) {
  for (const EdgeId edge : restrictions.forbidden) make_loop(graph.ends[edge]);
  if (restrictions.required.empty()) return std::nullopt;
  DisjointSets merged(graph.vertex_count);
  std::vector<VertexId> freed;
  for (const EdgeId edge : restrictions.required) {
    const Ends roots{merged.find(graph.ends[edge].u), merged.find(graph.ends[edge].v)};
    if (!merged.unite(roots)) {
      std::ranges::for_each(graph.ends, make_loop);
      return edge;
    }
    freed.push_back(roots.other(merged.find(roots.u)));
  }
  for (Ends& ends : graph.ends) ends = {merged.find(ends.u), merged.find(ends.v)};
  for (std::size_t i = 0; i < freed.size(); ++i) graph.ends[restrictions.required[i]].v = freed[i];
  return std::nullopt;
}

std::optional<std::string> impose(const Restrictions& restrictions, const Instance& instance,
                                  Problem& problem) {
  if (const auto edge = impose(restrictions, problem.graph)) {
    return fmt::format("The required edge {} {}.", edge_text(instance, *edge),
                       cause_of_clash(restrictions, instance, *edge));
  }
  for (const EdgeId edge : restrictions.required) {
    for (const EdgeId other : problem.conflicts.neighbours(edge)) {
      make_loop(problem.graph.ends[other]);
      if (!std::ranges::binary_search(restrictions.required, other)) continue;
      return fmt::format("The required edges {} and {} conflict.", edge_text(instance, edge),
                         edge_text(instance, other));
    }
  }
  return std::nullopt;
}

}  // namespace stabletree
