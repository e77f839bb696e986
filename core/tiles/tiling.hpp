// Tiles are small pieces of the graph. Where conflicts are local, most rows and cycles lie within one.
#pragma once

#include "core/model/problem.hpp"
#include "core/support/random.hpp"

namespace stabletree {

/// The share of the conflicting pairs of edges that lie side by side in the graph, less that share of all
/// pairs. It is estimated from a sample.
double locality(const Problem& problem, const Loop& loop);

struct Tiling {
  /// Draws a centre from each run of `size` vertices, and gives every vertex to the nearest one, by a
  /// parallel breadth-first search. That passes through no hub, and a vertex that it misses stays with its
  /// run.
  Tiling(const Graph& graph, const Groups<EdgeId>& incidence, std::size_t size, Random random,
         const Loop& loop);

  std::size_t size() const { return vertices.key_count(); }

  Buffer<std::uint32_t> tile_of;  ///< For each vertex.
  Groups<VertexId> vertices;      ///< Of each tile, ascending.
};

/// A problem whose vertices and edges are numbered tile by tile, so that neighbours are near in memory.
struct Renumbered {
  Renumbered(const Problem& given, const Loop& loop);

  Problem problem;
  Groups<EdgeId> incidence;
  Buffer<EdgeId> source;  ///< For each edge, the given one.
  Buffer<EdgeId> place;   ///< The way back.
};

}  // namespace stabletree
