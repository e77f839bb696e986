#include "core/generate/neighbour_graph.hpp"

#include <algorithm>
#include <tuple>

#include "core/generate/sampling.hpp"
#include "core/model/disjoint_sets.hpp"
#include "core/support/groups.hpp"

namespace stabletree::plane {
namespace {

// A square of this side holds about one point, so distances have three or four digits at any size.
constexpr std::int64_t spacing = 1000;
constexpr std::uint32_t usual_neighbours = 10;

std::uint32_t cell_of(Vector point, std::int64_t side) {
  return static_cast<std::uint32_t>(point.y / spacing * (side / spacing) + point.x / spacing);
}

/// The nearest `count` others of each point, nearest first, laid end to end.
std::vector<VertexId> nearest_neighbours(const Drawing& drawing, std::uint32_t count, const Loop& loop) {
  const std::vector<Vector>& points = drawing.points;
  const std::int64_t columns = drawing.side / spacing;
  const auto cells =
      group_by<VertexId>(loop, points.size(), columns * columns, [&](std::size_t i, const auto& put) {
        put(cell_of(points[i], drawing.side), static_cast<VertexId>(i));
      });
  std::vector<VertexId> nearest(points.size() * count);
  for_blocks(loop, points.size(), light_block / usual_neighbours, [&](std::size_t begin, std::size_t end) {
    std::vector<std::pair<std::int64_t, VertexId>> near;
    const auto gather = [&](std::size_t vertex, std::int64_t radius) {
      const Vector centre = points[vertex];
      const auto line = [&](std::int64_t at) {
        return std::clamp<std::int64_t>(at / spacing, 0, columns - 1);
      };
      near.clear();
      for (std::int64_t row = line(centre.y - radius); row <= line(centre.y + radius); ++row) {
        for (std::int64_t column = line(centre.x - radius); column <= line(centre.x + radius); ++column) {
          for (const VertexId other : cells[row * columns + column]) {
            const std::int64_t square = dot(points[other] - centre, points[other] - centre);
            if (other != vertex && square <= radius * radius) near.emplace_back(square, other);
          }
        }
      }
      return near.size();
    };
    for (std::size_t vertex = begin; vertex < end; ++vertex) {
      for (std::int64_t radius = 2 * spacing; gather(vertex, radius) < count;) radius += radius / 2;
      std::ranges::sort(near);
      for (std::size_t rank = 0; rank < count; ++rank) nearest[vertex * count + rank] = near[rank].second;
    }
  });
  return nearest;
}

struct Link {
  std::int64_t square;  // of its length
  Ends ends;
  std::uint32_t rank;  // the place of one end among the other's neighbours, whichever is earlier

  auto by_length() const { return std::tuple(square, ends.u, ends.v, rank); }
  auto by_rank() const { return std::tuple(rank, square, ends.u, ends.v); }
};

/// Each pair of which one is among the other's `count` nearest, shortest first.
std::vector<Link> links_to_nearest(const Drawing& drawing, std::uint32_t count, const Loop& loop) {
  const std::vector<VertexId> nearest = nearest_neighbours(drawing, count, loop);
  std::vector<Link> links(nearest.size());
  for_each_index(loop, links.size(), [&](std::size_t i) {
    const auto vertex = static_cast<VertexId>(i / count);
    const Ends ends{std::min(vertex, nearest[i]), std::max(vertex, nearest[i])};
    links[i] = {dot(drawing.along(ends), drawing.along(ends)), ends, static_cast<std::uint32_t>(i % count)};
  });
  std::ranges::sort(links, {}, &Link::by_length);
  const auto same = [](const Link& a, const Link& b) { return a.ends.u == b.ends.u && a.ends.v == b.ends.v; };
  links.erase(std::unique(links.begin(), links.end(), same), links.end());
  return links;
}

}  // namespace

Drawing random_points(std::uint32_t count, Random& random) {
  Drawing drawing;
  while (drawing.side * drawing.side < count * spacing * spacing) drawing.side += spacing;
  const auto side = static_cast<std::uint64_t>(drawing.side);
  for (const std::uint64_t place : sample_distinct(side * side, count, random))
    drawing.points.push_back(
        {static_cast<std::int64_t>(place % side), static_cast<std::int64_t>(place / side)});
  // Neighbours then lie close in memory too.
  std::ranges::sort(drawing.points, {},
                    [&](Vector point) { return std::tuple(cell_of(point, drawing.side), point.x, point.y); });
  drawing.graph.vertex_count = count;
  return drawing;
}

void join_neighbours(Drawing& drawing, std::optional<std::uint32_t> edge_count, const Loop& loop) {
  const std::uint32_t vertices = drawing.graph.vertex_count;
  auto& edges = drawing.graph.ends;
  std::vector<Link> others;
  // At most two points name the same edge, so this many neighbours give enough edges.
  std::uint32_t count = std::max(usual_neighbours, 2 * edge_count.value_or(0) / vertices + 1);
  for (; edges.size() + 1 < vertices; count *= 2) {
    edges.clear();
    others.clear();
    DisjointSets components(vertices);
    for (const Link& link : links_to_nearest(drawing, std::min(count, vertices - 1), loop))
      components.unite(link.ends) ? edges.push_back(link.ends) : others.push_back(link);
  }
  std::ranges::sort(others, {}, &Link::by_rank);
  for (const Link& link : others) {
    if (edge_count ? edges.size() == *edge_count : link.rank >= usual_neighbours) break;
    edges.push_back(link.ends);
  }
}

}  // namespace stabletree::plane
