#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "core/model/graph.hpp"

namespace stabletree::sdp {

/// y_edge times a factor that is not negative at any stable tree. That is one of
/// - Σ y_f - |S| over the edges f that touch S and are not loops, where S is `cover()`: distinct vertices,
///   but not all. Root the tree outside S, and each vertex of S has its own edge, that to its parent.
/// - 1 - Σ y_f over `clique()`, distinct edges that conflict pairwise, if there is no cover.
struct Product {
  static constexpr std::size_t largest_clique = 5;
  static constexpr std::size_t largest_cover = 16;

  EdgeId edge = no_edge;  ///< Lifted.
  std::uint16_t clique_size = 0;
  std::uint16_t cover_size = 0;
  std::array<EdgeId, largest_clique> members{};
  std::array<VertexId, largest_cover> vertices{};

  std::span<const EdgeId> clique() const { return {members.data(), clique_size}; }
  std::span<const VertexId> cover() const { return {vertices.data(), cover_size}; }
  bool is_cover() const { return cover_size > 0; }
  bool covers(VertexId vertex) const { return std::ranges::find(cover(), vertex) != cover().end(); }

  /// The second factor is sign() · (Σ y_f - level()).
  int sign() const { return is_cover() ? 1 : -1; }
  int level() const { return is_cover() ? cover_size : 1; }

  /// Visits each f of the second factor once; for a cover, only those in `incidence`.
  template <class Visit>
  void for_each_member(const Graph& graph, const Incidence& incidence, const Visit& visit) const {
    for (const EdgeId member : clique()) visit(member);
    for (const VertexId vertex : cover()) {
      for (const EdgeId member : incidence.at(vertex)) {
        if (counts_at(vertex, graph.ends[member])) visit(member);
      }
    }
  }

  /// For an edge at a vertex of the cover: whether it is a member, and this is the end to count it at.
  bool counts_at(VertexId vertex, Ends ends) const {
    const VertexId other = ends.other(vertex);
    return vertex < other || (vertex > other && !covers(other));
  }

  bool operator==(const Product&) const = default;
};

}  // namespace stabletree::sdp
