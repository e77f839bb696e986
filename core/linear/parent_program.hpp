// A linear relaxation whose steps are plain parallel loops, with no sort and no tree.
//
// Each vertex chooses one parent. An edge has a variable for each direction, with a sum of at most 1, and of
// two conflicting edges at most one is chosen. Diagonally preconditioned primal-dual steps (Pock and
// Chambolle) solve it on a working set. It overlooks cycles, so it suits graphs with few short ones. It only
// proposes multipliers.
#pragma once

#include <memory>

#include "core/linear/parent_layout.hpp"
#include "core/rows/rows.hpp"
#include "core/support/budget.hpp"
#include "core/support/simd.hpp"

namespace stabletree {

/// A copy shares the layout, and goes on by itself from the same point.
class ParentProgram {
 public:
  /// Whether the graph has few short cycles.
  static bool suits(const Problem& problem, const Loop& loop);

  ParentProgram(const Problem& problem, Loop loop, Simd simd);

  /// Takes that many steps, or as many as the budget allows.
  void iterate(std::size_t steps, Budget& budget);

  /// The conflicts that have a multiplier.
  void store(Rows& rows) const;

  /// Takes steps in which the edges that x uses grow cheaper for good, until hardly any is undecided. Returns
  /// the edges that it ends with. A greater `effort` takes as many times longer, and ends lighter.
  std::vector<EdgeId> round(double effort, std::uint64_t seed, Budget& budget) &&;

  std::size_t step_count() const { return steps_; }

 private:
  void step(float pull, Budget& budget);
  void move_vertices(std::size_t begin, std::size_t end);
  void move_columns(std::size_t begin, std::size_t end, float pull);

  Loop loop_;
  Simd simd_;
  std::shared_ptr<const ParentLayout> layout_;
  std::size_t steps_ = 0;
  std::uint32_t seed_ = 0;
  // Extrapolated values of x in 8 bits, so that what is gathered at random fits the cache for longest.
  Buffer<std::int8_t> arcs_;
  std::array<Buffer<std::int8_t>, 2> sums_;  // of both arcs: the last step's, and the next one's
  Buffer<float> state_;                      // for each slice: both arcs, and the cost with its pulls
  Buffer<float> multipliers_;                // laid out as the conflicts are; both edges keep a copy
  Buffer<float> potentials_;                 // the vertices' multipliers
};

}  // namespace stabletree
