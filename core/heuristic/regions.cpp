#include "core/heuristic/regions.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

namespace stabletree {
namespace {

// A region grows along so many of each vertex's cheapest edges, and takes in at most so many for each vertex.
constexpr std::size_t cheapest_edges = 3;
constexpr std::size_t edges_per_vertex = 8;
// The relaxation agrees with a tree edge from this x on. It is wrong now and then, so some are released
// anyway.
constexpr double agreeing_x = 0.9;
constexpr double doubted_share = 0.25;
// It also doubts every edge a little.
constexpr double least_doubt = 0.003;

/// A region is likely to start at an edge that the relaxation doubts, and more so if that is a big M.
std::vector<double> summed_chances(const Problem& problem, std::span<const double> x,
                                   std::span<const EdgeId> tree) {
  const double mean =
      static_cast<double>(total_cost(problem.weights, tree)) / static_cast<double>(tree.size());
  std::vector<double> sums;
  double sum = 0;
  for (const EdgeId edge : tree) {
    const double doubt = std::max(1 - x[edge], 0.0) + least_doubt;
    sums.push_back(sum += doubt * (1 + mean + static_cast<double>(problem.weights[edge])));
  }
  return sums;
}

}  // namespace

Regions::Regions(const Problem& problem, const Groups<EdgeId>& incidence, Hints hints,
                 std::vector<EdgeId> tree, bool has_conflicts)
    : problem_(problem),
      incidence_(incidence),
      hints_(hints),
      tree_(std::move(tree)),
      in_tree_(problem.edge_count()),
      above_(problem.graph.vertex_count, no_edge),
      first_(above_.size()),
      end_(above_.size()) {
  for (const EdgeId edge : tree_) in_tree_[edge] = true;
  if (!hints.x.empty()) chances_ = summed_chances(problem, hints.x, tree_);
  if (has_conflicts) conflicts_ = problem.conflicts.pairs_within(tree_);
  Incidence branches;
  branches.build(problem.graph, tree_);
  std::vector<VertexId> preorder;
  for (std::vector stack{VertexId{0}}; !stack.empty();) {
    const VertexId vertex = stack.back();
    stack.pop_back();
    first_[vertex] = static_cast<std::uint32_t>(preorder.size());
    end_[vertex] = first_[vertex] + 1;
    preorder.push_back(vertex);
    for (const EdgeId edge : branches.at(vertex)) {
      if (edge != above_[vertex]) above_[stack.emplace_back(problem.graph.ends[edge].other(vertex))] = edge;
    }
  }
  for (std::size_t i = preorder.size(); i-- > 1;) {
    std::uint32_t& end = end_[problem.graph.ends[above_[preorder[i]]].other(preorder[i])];
    end = std::max(end, end_[preorder[i]]);
  }
}

VertexId Regions::below(EdgeId edge) const {
  const auto [u, v] = problem_.graph.ends[edge];
  return above_[u] == edge ? u : v;
}

VertexId Regions::draw_start(Random& random) const {
  const auto draw = [&](const auto& items) {
    return items[random.below(static_cast<std::uint32_t>(items.size()))];
  };
  if (!conflicts_.empty()) return below(EdgeId{draw(conflicts_).first});
  if (chances_.empty()) return below(draw(tree_));
  const auto place =
      std::upper_bound(chances_.begin(), chances_.end() - 1, random.fraction() * chances_.back());
  return below(tree_[place - chances_.begin()]);
}

Region Regions::draw(std::size_t size, Random random) const {
  const std::array start{draw_start(random)};
  Area area = grow(start, size, cheapest_edges, random);
  const std::size_t most_edges = edges_per_vertex * area.released.size();
  return extract(std::move(area), most_edges);
}

Region Regions::around(Conflict conflict, std::size_t size, Random random) const {
  const std::array starts{below(EdgeId{conflict.first}), below(EdgeId{conflict.second})};
  return extract(grow(starts, size, edges_per_vertex, random), SIZE_MAX);
}

// Breadth first: to the other end of a promising edge, and to the tree edges that conflict with it.
Regions::Area Regions::grow(std::span<const VertexId> starts, std::size_t size, std::size_t followed_edges,
                            Random random) const {
  Area area;
  std::vector<VertexId> queue;
  std::unordered_set<std::uint32_t> met;
  const auto add = [&](VertexId vertex) {
    if (area.released.size() >= size || !met.insert(vertex).second) return;
    const EdgeId edge = above_[vertex];
    const bool kept =
        edge == no_edge || (!hints_.x.empty() && conflicts_.empty() && hints_.x[edge] >= agreeing_x &&
                            queue.size() >= size / 4 && random.fraction() >= doubted_share);
    (kept ? area.kept : area.released).push_back(queue.emplace_back(vertex));
  };
  for (const VertexId vertex : starts) add(vertex);
  std::vector<EdgeId> edges;
  for (std::size_t next = 0; next < queue.size() && area.released.size() < size; ++next) {
    const VertexId vertex = queue[next];
    edges.assign(incidence_[vertex].begin(), incidence_[vertex].end());
    std::ranges::stable_sort(edges, {}, [&](EdgeId edge) { return hints_.costs[edge]; });
    std::size_t followed = 0;
    for (const EdgeId edge : edges) {
      if (followed >= followed_edges && (conflicts_.empty() || !in_tree_[edge])) continue;
      add(problem_.graph.ends[edge].other(vertex));
      followed += in_tree_[edge] ? 0 : 1;
      if (in_tree_[edge] && conflicts_.empty()) continue;
      for (const EdgeId other : problem_.conflicts.neighbours(edge)) {
        if (in_tree_[other]) add(below(other));
      }
    }
  }
  return area;
}

Region Regions::extract(Area area, std::size_t most_edges) const {
  std::vector<VertexId>& vertices = area.released;
  // Without the released edges the tree falls into a piece below each vertex, and one at the root, numbered
  // last.
  std::ranges::sort(vertices, {}, [&](VertexId vertex) { return first_[vertex]; });
  const auto top_piece = static_cast<VertexId>(vertices.size());
  std::vector<VertexId> enclosing;  // for each piece, the one above it
  const auto piece_at = [&](std::size_t earlier_pieces, VertexId vertex) {
    auto piece = earlier_pieces > 0 ? static_cast<VertexId>(earlier_pieces - 1) : top_piece;
    while (piece != top_piece && end_[vertices[piece]] <= first_[vertex]) piece = enclosing[piece];
    return piece;
  };
  for (const VertexId vertex : vertices) enclosing.push_back(piece_at(enclosing.size(), vertex));
  const auto piece_of = [&](VertexId vertex) {
    const auto later =
        std::ranges::upper_bound(vertices, first_[vertex], {}, [&](VertexId top) { return first_[top]; });
    return piece_at(later - vertices.begin(), vertex);
  };
  Region region;
  Problem& part = region.problem;
  part.graph.vertex_count = static_cast<std::uint32_t>(vertices.size() + 1);
  part.unit = problem_.unit;
  std::unordered_map<std::uint32_t, std::uint32_t> place;
  const auto take = [&](EdgeId edge) {
    const Ends ends{piece_of(problem_.graph.ends[edge].u), piece_of(problem_.graph.ends[edge].v)};
    if (ends.u == ends.v || !place.emplace(edge, region.source.size()).second) return;
    region.source.push_back(edge);
    part.graph.ends.push_back(ends);
    part.weights.push_back(problem_.weights[edge]);
  };
  for (const VertexId vertex : vertices) take(above_[vertex]);
  region.released = region.source;

  std::vector<EdgeId> candidates;
  const auto stays = [&](EdgeId other) { return in_tree_[other] && !place.contains(other); };
  area.kept.insert(area.kept.end(), vertices.begin(), vertices.end());
  for (const VertexId vertex : area.kept) {
    for (const EdgeId edge : incidence_[vertex]) {
      if (!in_tree_[edge] && std::ranges::none_of(problem_.conflicts.neighbours(edge), stays))
        candidates.push_back(edge);
    }
  }
  std::ranges::stable_sort(candidates, {}, [&](EdgeId edge) { return hints_.costs[edge]; });
  for (const EdgeId edge : candidates) {
    if (region.source.size() < most_edges) take(edge);
  }
  std::vector<Conflict> conflicts;
  for (std::uint32_t i = 0; i < region.source.size(); ++i) {
    for (const EdgeId other : problem_.conflicts.neighbours(region.source[i])) {
      const auto found = place.find(other);
      if (found == place.end() || found->second < i) continue;
      conflicts.push_back({i, found->second});
      region.has_conflict = region.has_conflict || found->second < region.released.size();
    }
  }
  part.conflicts = ConflictGraph(region.source.size(), conflicts);
  region.inside = std::move(vertices);
  return region;
}

}  // namespace stabletree
