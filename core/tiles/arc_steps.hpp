// Primal-dual steps, as parallel loops, on a linear program for trees that has only local rows.
//
// An edge has a variable for each direction, with a sum x of at most 1. Every vertex but the root has one
// parent, which implies all cover rows. The other rows bound sums of x from above. The steps are those of
// core/linear/primal_dual.hpp, but every row has a weight of its own, which grows with its multiplier. So a
// multiplier can reach a big M in a few rounds. They only propose multipliers.
#pragma once

#include "core/support/budget.hpp"
#include "core/support/simd.hpp"
#include "core/tiles/arc_layout.hpp"

namespace stabletree {

/// An approximate primal and dual solution. Vertex 0 is the root.
struct ArcPoint {
  Buffer<std::array<float, 2>> arcs;  ///< For each edge: how far its first and its second end take it.
  Buffer<double> x;
  Buffer<double> potentials;  ///< For each vertex, what its parent is worth.
  Rows rows;
};

/// The costs with every row priced, subtours too.
Buffer<Cost> prices_of(std::span<const Cost> costs, const Rows& rows, const Loop& loop);

/// Steps on a working set: the edges in use, and those that a small change of the multipliers would bring in.
class ArcSteps {
 public:
  /// `scale` is a typical difference between competing costs.
  ArcSteps(const Graph& graph, const Groups<EdgeId>& incidence, std::span<const Cost> costs,
           const ArcPoint& point, double scale, const Loop& loop, Budget& budget);

  /// Takes that many steps, or as many as the budget allows.
  void iterate(unsigned steps, Simd simd, Budget& budget);

  /// Into the point that it was made from.
  void store(ArcPoint& point) const;

 private:
  static constexpr std::size_t lanes = SlicedLists::lanes;
  using Lanes = std::array<float, lanes>;

  struct ColumnSlice {
    std::array<Lanes, 2> arcs;
    std::array<Lanes, 2> anchors;
    Lanes cost;
    Lanes step;
    std::array<SlicedLists::Entries, 2> ends;  // as rows
  };

  struct RowSlice {
    Lanes anchor;
    Lanes limit;
    Lanes least;
    Lanes step;
  };

  /// Returns the rows' weights, twice over.
  Buffer<float> load_rows(const ArcPoint& point);
  void load_columns(const Graph& graph, std::span<const Cost> costs, const ArcPoint& point,
                    std::span<const float> weights);
  void move_columns(std::size_t begin, std::size_t end, float pull, bool last);
  void move_rows(std::size_t begin, std::size_t end, float pull, bool last);

  const Loop& loop_;
  const double scale_;
  const ArcLayout layout_;
  Buffer<ColumnSlice> columns_;
  Buffer<RowSlice> rows_;
  Buffer<float> reflected_;  // these two are what the layout's lists add up
  Buffer<float> duals_;
};

}  // namespace stabletree
