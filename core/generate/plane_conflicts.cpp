#include "core/generate/plane_conflicts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/text/limits.hpp"
#include "core/model/problem.hpp"

namespace stabletree::plane {
namespace {

/// The pairs within each group for which `in_conflict(key, a, b)` holds.
template <class InConflict>
std::vector<Conflict> pairs_within(const Groups<EdgeId>& groups, const Loop& loop,
                                   const InConflict& in_conflict) {
  std::atomic<std::uint64_t> total = 0;
  return collect<Conflict>(loop, groups.key_count(), [&](std::size_t key, std::vector<Conflict>& out) {
    const std::span edges = groups[key];
    for (std::size_t i = 0; i < edges.size(); ++i) {
      const std::size_t before = out.size();
      for (const EdgeId other : edges.first(i)) {
        if (in_conflict(key, other, edges[i])) out.push_back({other, edges[i]});
      }
      if (out.size() > before && (total += out.size() - before) > most_conflicts)
        throw Error(
            fmt::format("cannot generate more than {} conflicts: ask for fewer edges", most_conflicts));
    }
  });
}

/// Of two edges with a common end.
Angle angle_between(const Drawing& drawing, Conflict pair) {
  Ends a = drawing.graph.ends[pair.first];
  Ends b = drawing.graph.ends[pair.second];
  if (a.v == b.u || a.v == b.v) std::swap(a.u, a.v);
  if (b.v == a.u) std::swap(b.u, b.v);
  return {drawing.along(a), drawing.along(b)};
}

/// The cells that the bounding box of an edge meets, from corner to corner.
struct Box {
  Vector low;
  Vector high;
};

}  // namespace

std::vector<Conflict> sharp_pairs(const Drawing& drawing, unsigned degrees, std::optional<std::uint32_t> most,
                                  const Loop& loop) {
  const Groups<EdgeId> incident = incident_edges(drawing.graph, loop);
  const auto under = [&](unsigned limit) {
    return pairs_within(incident, loop,
                        [&, bound = Angle::of_degrees(limit)](std::size_t, EdgeId a, EdgeId b) {
                          return angle_between(drawing, {a, b}) < bound;
                        });
  };
  if (!most) return under(degrees);
  // The limit rises by steps, so that memory follows the pairs that are kept.
  std::vector<Conflict> pairs;
  for (unsigned limit = 0; pairs.size() < *most && limit < degrees;)
    pairs = under(limit = std::min(4 * limit + 1, degrees));
  if (pairs.size() <= *most) return pairs;
  std::ranges::nth_element(pairs, pairs.begin() + *most, [&](Conflict a, Conflict b) {
    const Angle first = angle_between(drawing, a);
    const Angle second = angle_between(drawing, b);
    return first < second ||
           (!(second < first) && std::pair(a.first, a.second) < std::pair(b.first, b.second));
  });
  pairs.resize(*most);
  return pairs;
}

std::vector<Conflict> crossing_pairs(const Drawing& drawing, const Loop& loop) {
  const auto& ends = drawing.graph.ends;
  if (ends.empty()) return {};
  // With cells as wide as a mean edge is long, a fixed share of the pairs in a cell do cross.
  const std::int64_t width =
      sum_over<std::int64_t>(loop, ends.size(),
                             [&](std::size_t edge) { return rounded_length(drawing.along(ends[edge])); }) /
      std::ssize(ends);
  const std::int64_t columns = drawing.side / width + 1;
  std::vector<Box> boxes(ends.size());
  for_each_index(loop, ends.size(), [&](std::size_t edge) {
    const Vector a = drawing.points[ends[edge].u];
    const Vector b = drawing.points[ends[edge].v];
    boxes[edge] = {{std::min(a.x, b.x) / width, std::min(a.y, b.y) / width},
                   {std::max(a.x, b.x) / width, std::max(a.y, b.y) / width}};
  });
  const auto cell_at = [&](std::int64_t x, std::int64_t y) {
    return static_cast<std::uint32_t>(y * columns + x);
  };
  const auto cells =
      group_by<EdgeId>(loop, ends.size(), columns * columns, [&](std::size_t edge, const auto& put) {
        const auto [low, high] = boxes[edge];
        for (std::int64_t y = low.y; y <= high.y; ++y) {
          for (std::int64_t x = low.x; x <= high.x; ++x) put(cell_at(x, y), static_cast<EdgeId>(edge));
        }
      });
  return pairs_within(cells, loop, [&](std::size_t cell, EdgeId a, EdgeId b) {
    // A pair counts only in the first cell that holds both.
    const auto& points = drawing.points;
    return cell ==
               cell_at(std::max(boxes[a].low.x, boxes[b].low.x), std::max(boxes[a].low.y, boxes[b].low.y)) &&
           segments_cross(points[ends[a].u], points[ends[a].v], points[ends[b].u], points[ends[b].v]);
  });
}

}  // namespace stabletree::plane
