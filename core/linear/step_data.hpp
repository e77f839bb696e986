// The memory of the primal-dual steps.
#pragma once

#include <cstddef>
#include <cstdint>

namespace stabletree {

// NOLINTBEGIN(modernize-avoid-c-arrays)
template <class Real, std::size_t lanes>
struct StepData {
  /// Packing rows up to this size are grouped by size, and get unrolled loops. All others come last.
  static constexpr std::uint32_t longest_short_row = 5;

  struct alignas(sizeof(Real) * lanes) Values {
    Real at[lanes];
  };

  struct Column {
    Values x;
    Values anchor;
    Values cost;  ///< Vast, or minus vast, in a lane that fixes the edge.
  };

  /// The part of a column that the rows read and write.
  struct Shared {
    Values reflected;
    Values price;
  };

  struct Constraint {
    Real limit;
    Real least;  ///< The bounds on the multiplier.
    Real most;
    std::uint32_t size;  ///< Of the members that are added. Those subtracted follow them.
    std::uint32_t negated;
    Real step;
    Real anchor;  ///< The multiplier that all lanes start from.
  };

  Real zero;  ///< Against a constant, GCC compares and blends where one instruction would do.
  std::size_t column_count;
  Column* columns;
  Shared* shared;
  const Real* costs;
  const Real* column_steps;

  std::uint32_t group_end[longest_short_row + 2];
  const Constraint* constraints;
  Values* duals;                 ///< The multipliers.
  const std::uint32_t* members;  ///< Byte offsets into `shared`.

  Values estimates;  ///< The Lagrangean values, without the edges fixed in.
  Values primal_moves;
  Values dual_moves;
};
// NOLINTEND(modernize-avoid-c-arrays)

inline constexpr std::size_t branching_lanes = 8;

}  // namespace stabletree
