#include "core/tiles/tiling.hpp"

#include <algorithm>
#include <array>

namespace stabletree {
namespace {

constexpr std::size_t sampled_conflicts = 256;
// The data of so many vertices stay in a core's cache.
constexpr std::size_t numbered_tile_size = 1'024;
// A search through a vertex with more edges than this, and than a tile has vertices, would take in too many.
constexpr std::size_t least_hub_degree = 64;
constexpr std::size_t vertices_per_task = 512;

using EdgePair = std::array<EdgeId, 2>;

/// The share of these pairs that have a common end, or ends that an edge joins.
double side_by_side(const Graph& graph, std::span<const EdgePair> pairs, const Loop& loop) {
  std::vector<bool> sampled(graph.vertex_count);
  for (const EdgePair& pair : pairs) {
    for (const EdgeId edge : pair) sampled[graph.ends[edge].u] = sampled[graph.ends[edge].v] = true;
  }
  using Link = std::pair<VertexId, VertexId>;
  std::vector<Link> links = collect<Link>(loop, graph.edge_count(), [&](std::size_t edge, auto& out) {
    if (const auto [u, v] = graph.ends[edge]; sampled[u] && sampled[v]) out.push_back(std::minmax(u, v));
  });
  std::ranges::sort(links);
  const auto near = [&](VertexId u, VertexId v) {
    return u == v || std::ranges::binary_search(links, Link(std::minmax(u, v)));
  };
  const auto count = std::ranges::count_if(pairs, [&](const EdgePair& pair) {
    const Ends a = graph.ends[pair[0]];
    const Ends b = graph.ends[pair[1]];
    return near(a.u, b.u) || near(a.u, b.v) || near(a.v, b.u) || near(a.v, b.v);
  });
  return static_cast<double>(count) / static_cast<double>(pairs.size());
}

}  // namespace

double locality(const Problem& problem, const Loop& loop) {
  if (problem.conflicts.conflict_count() == 0) return 0;
  Random random(0);
  const auto any_edge = [&] {
    return EdgeId{random.below(static_cast<std::uint32_t>(problem.edge_count()))};
  };
  std::vector<EdgePair> conflicts;
  std::vector<EdgePair> others;
  while (conflicts.size() < sampled_conflicts) {
    const auto [a, b] = problem.conflicts.draw(random);
    conflicts.push_back({EdgeId{a}, EdgeId{b}});
    others.push_back({any_edge(), any_edge()});
  }
  return side_by_side(problem.graph, conflicts, loop) - side_by_side(problem.graph, others, loop);
}

Tiling::Tiling(const Graph& graph, const Groups<EdgeId>& incidence, std::size_t size, Random random,
               const Loop& loop)
    : tile_of(graph.vertex_count) {
  // A claim is a distance and then a tile. The least one wins, whichever task comes first.
  constexpr std::uint64_t unclaimed = UINT64_MAX;
  constexpr std::uint64_t hop = std::uint64_t{1} << 32U;
  Buffer<std::uint64_t> claims(graph.vertex_count);
  for_each_index(loop, claims.size(), [&](std::size_t vertex) { claims[vertex] = unclaimed; });
  const std::size_t count = std::max<std::size_t>(graph.vertex_count / size, 1);
  std::vector<VertexId> frontier;
  for (std::size_t tile = 0; tile < count; ++tile) {
    const auto first = static_cast<std::uint32_t>(tile * graph.vertex_count / count);
    const auto end = static_cast<std::uint32_t>((tile + 1) * graph.vertex_count / count);
    claims[frontier.emplace_back(VertexId{first + random.below(end - first)})] = tile;
  }
  while (!frontier.empty()) {
    std::vector<std::vector<VertexId>> reached(block_count(frontier.size(), vertices_per_task));
    for_blocks(loop, frontier.size(), vertices_per_task, [&](std::size_t begin, std::size_t end) {
      for (const VertexId vertex : std::span(frontier).subspan(begin, end - begin)) {
        if (incidence[vertex].size() > std::max(size, least_hub_degree)) continue;
        for (const EdgeId edge : incidence[vertex]) {
          const VertexId other = graph.ends[edge].other(vertex);
          if (lower_atomically(claims[other], claims[vertex] + hop) == unclaimed)
            reached[begin / vertices_per_task].push_back(other);
        }
      }
    });
    concatenate(loop, reached, frontier);
  }
  for_each_index(loop, claims.size(), [&](std::size_t vertex) {
    tile_of[vertex] = static_cast<std::uint32_t>(
        claims[vertex] != unclaimed ? claims[vertex] % hop : vertex * count / claims.size());
  });
  vertices = group_by<VertexId>(loop, claims.size(), count, [&](std::size_t vertex, const auto& put) {
    put(tile_of[vertex], static_cast<VertexId>(vertex));
  });
}

Renumbered::Renumbered(const Problem& given, const Loop& loop) : place(given.edge_count()) {
  const Graph& graph = given.graph;
  const Tiling tiling(graph, incident_edges(graph, loop), numbered_tile_size, Random(0), loop);
  Buffer<VertexId> names(graph.vertex_count);
  for_each_index(loop, names.size(),
                 [&](std::size_t i) { names[tiling.vertices.values[i]] = static_cast<VertexId>(i); });
  source = group_by<EdgeId>(loop, place.size(), names.size(), [&](std::size_t edge, const auto& put) {
             put(std::min(names[graph.ends[edge].u], names[graph.ends[edge].v]), static_cast<EdgeId>(edge));
           }).values;
  problem.unit = given.unit;
  problem.graph.vertex_count = graph.vertex_count;
  resize_in_parallel(loop, problem.graph.ends, source.size());
  resize_in_parallel(loop, problem.weights, source.size());
  for_each_index(loop, source.size(), [&](std::size_t edge) {
    place[source[edge]] = static_cast<EdgeId>(edge);
    problem.graph.ends[edge] = {names[graph.ends[source[edge]].u], names[graph.ends[source[edge]].v]};
    problem.weights[edge] = given.weights[source[edge]];
  });
  problem.conflicts = given.conflicts.among(source, place, loop);
  incidence = incident_edges(problem.graph, loop);
}

}  // namespace stabletree
