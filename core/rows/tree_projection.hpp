// Projection onto the spanning-tree polytope, by coordinate ascent on the multipliers of a pool of subtour
// rows (Hildreth's method). It only steers other methods: bounds come from Kruskal.
#pragma once

#include "core/rows/subtours.hpp"

namespace stabletree {

class TreeProjection {
 public:
  /// Starts with the size of the tree and the degree of each vertex. Unless `boxed`, x is not held in [0, 1].
  TreeProjection(const Graph& graph, bool boxed);

  /// Says which edges x has, in its order; the others are 0. Follows any change to those or to the rows, and
  /// multiplies the multipliers by `factor`.
  void rebuild(std::span<const EdgeId> edges, double factor);

  /// Drops idle rows and adds those that x violates by more than `tolerance`. Says whether it added any.
  /// Unless `exactly`, it may miss some.
  bool separate(std::span<const float> x, double tolerance, bool exactly);

  /// Adds rows that were found elsewhere.
  void add(const Rows& rows);

  /// Moves x towards its projection, starting from the last multipliers. Returns the worst violation left.
  double project(std::span<float> x, int most_sweeps);

  /// For each edge of the graph, how far the multipliers push its x down.
  std::vector<double> prices() const;

  std::size_t entry_count() const { return rows_.entry_count(); }

 private:
  const Graph& graph_;
  const bool boxed_;
  Rows rows_;
  std::size_t lasting_ = 0;  // so many of the first rows stay for ever
  std::vector<EdgeId> edges_;
  std::vector<std::vector<std::uint32_t>> places_;  // of each row's members in x
  std::vector<float> box_multipliers_;
};

}  // namespace stabletree
