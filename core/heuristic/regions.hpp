#pragma once

#include "core/model/problem.hpp"
#include "core/support/random.hpp"

namespace stabletree {

/// Some edges of a tree, set free, as a problem of its own.
struct Region {
  Problem problem;
  std::vector<EdgeId> source;    ///< For each edge of `problem`, the edge that it is.
  std::vector<EdgeId> released;  ///< The first so many of those, which are its present tree.
  std::vector<VertexId> inside;  ///< The lower ends of those.
  bool has_conflict = false;     ///< Between two of those. Then any conflict-free tree of it is better.
};

/// What a relaxation says about each edge.
struct Hints {
  std::span<const Cost> costs;  ///< Regions grow towards the cheap edges.
  std::span<const double> x{};  ///< May be empty. Tree edges that it agrees with are mostly kept.
};

/// Cuts a spanning tree into regions, which start at its conflicts if it has any. Any number of tasks may use
/// it at once, and each takes time in proportion to its region only.
class Regions {
 public:
  Regions(const Problem& problem, const Groups<EdgeId>& incidence, Hints hints, std::vector<EdgeId> tree,
          bool has_conflicts);

  /// A region around a random place, which releases at most `size` edges. Any conflict-free tree of it may
  /// take their place. The tree must have an edge.
  Region draw(std::size_t size, Random random) const;

  /// One that releases both edges of a conflict, and takes in every edge at its vertices that can enter the
  /// tree.
  Region around(Conflict conflict, std::size_t size, Random random) const;

  /// Those that the tree holds.
  std::span<const Conflict> conflicts() const { return conflicts_; }
  const Groups<EdgeId>& incidence() const { return incidence_; }

 private:
  struct Area {
    std::vector<VertexId> released;  // the edge above each of these is set free
    std::vector<VertexId> kept;      // these keep theirs, but their other edges may enter the tree
  };

  Region extract(Area area, std::size_t most_edges) const;
  VertexId below(EdgeId edge) const;
  VertexId draw_start(Random& random) const;
  Area grow(std::span<const VertexId> starts, std::size_t size, std::size_t followed_edges,
            Random random) const;

  const Problem& problem_;
  const Groups<EdgeId>& incidence_;
  Hints hints_;
  std::vector<EdgeId> tree_;
  std::vector<double> chances_;  // that a region starts at each of its edges, summed; or empty if alike
  std::vector<bool> in_tree_;
  std::vector<Conflict> conflicts_;
  std::vector<EdgeId> above_;         // for each vertex; `no_edge` at the root
  std::vector<std::uint32_t> first_;  // its place in preorder,
  std::vector<std::uint32_t> end_;    // and the place after its descendants
};

}  // namespace stabletree
