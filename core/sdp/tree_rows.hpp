// Projection onto the spanning-tree polytope, by coordinate ascent on the multipliers of a pool of subtour
// rows (Hildreth's method). The pool only steers the iteration: bounds come from Kruskal.
#pragma once

#include <span>
#include <vector>

#include "core/model/graph.hpp"
#include "core/sdp/lifting.hpp"

namespace stabletree::sdp {

/// Vertex sets S whose edges carry more than |S| - 1 + tolerance under x, which is by slot. Padberg and
/// Wolsey's n flow problems, each continuing from the last.
std::vector<std::vector<bool>> violated_subtours(const Graph& graph, const Lifting& lifting,
                                                 std::span<const float> x, float tolerance);

class TreeRows {
 public:
  /// Starts with the size of the tree and the degree of each vertex.
  explicit TreeRows(const Graph& graph);

  /// Drops idle rows and adds those that x violates.
  void separate(const Lifting& lifting, std::span<const float> x);

  /// Follows any change to the rows or the lifting. Multiplies the multipliers by `factor`.
  void rebuild(const Lifting& lifting, float factor);

  /// Moves x, which is by slot, towards its projection. The cone keeps it in [0, 1].
  void project(std::span<float> x);

 private:
  /// At most |S| - 1 edges lie within S or, the same thing but sparser for a large S, at least n - |S| do
  /// not.
  struct Row {
    std::vector<bool> set;
    bool within = true;
    float multiplier = 0;
    float limit = 0;
    std::vector<Slot> members{};
  };

  const Graph& graph_;
  std::vector<Row> rows_;  // the first is an equation, and the next n stay for ever
};

}  // namespace stabletree::sdp
