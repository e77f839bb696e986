// Multipliers for a problem of any size whose conflicts are local.
//
// In a round each tile adds the rows that x violates there, and then parallel steps are taken on one linear
// program for the whole problem. The tiles are drawn afresh for each round, so no border stays. Cycles that
// no tile holds are overlooked, which costs little: the bound is still the exact minimum spanning tree under
// the multipliers (core/rows/pricing.hpp).
#pragma once

#include <memory>

#include "core/model/cost_spread.hpp"
#include "core/tiles/arc_steps.hpp"
#include "core/tiles/tile.hpp"

namespace stabletree {

/// A copy goes on by itself from the same point.
class TiledProgram {
 public:
  struct Effort {
    unsigned steps;
    TileEffort separation;
  };

  TiledProgram(const Problem& problem, std::size_t tile_size, std::uint64_t seed, Loop loop, Simd simd);

  /// Starts from these rows, with their multipliers, and from this x. Both are in the given problem's edges.
  void start_from(const Rows& rows, std::span<const double> x);

  /// Doubles their vertices.
  void enlarge_tiles() { tile_size_ *= 2; }

  /// It charges the budget itself, and ends early with it.
  void take_round(Effort effort, const Proof& proof, Budget& budget);

  /// Makes each edge cheaper for good, by so many typical differences of cost times its x.
  void reinforce(double pull);

  /// These two are in the given problem's edges.
  Rows given_rows() const;
  std::vector<double> given_x() const;

  const Renumbered& numbered() const { return *numbered_; }
  std::span<const double> x() const { return point_.x; }

 private:
  void guess_potentials(std::span<const Cost> prices);
  void merge(std::span<const Rows> found);

  std::shared_ptr<const Renumbered> numbered_;
  std::size_t tile_size_;
  Random random_;
  Loop loop_;
  Simd simd_;
  Buffer<Cost> costs_;  // counted from a typical one, which single precision needs
  CostSpread spread_;
  ArcPoint point_;
};

}  // namespace stabletree
