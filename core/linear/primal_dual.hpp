// The primal-dual hybrid gradient method (Chambolle and Pock), with diagonal steps and the reflected Halpern
// iteration of Lu and Yang. It only proposes multipliers: no number that it computes is trusted.
//
// It solves one variant of a linear program in each lane of a vector register. The variants share their rows
// and differ in which edges are fixed, so a sparse product needs no gathers and eight cost about as much as
// one.
#pragma once

#include <utility>
#include <vector>

#include "core/linear/linear_program.hpp"
#include "core/linear/step_data.hpp"
#include "core/support/budget.hpp"
#include "core/support/simd.hpp"

namespace stabletree {

template <class Real, std::size_t lane_count>
class PrimalDual {
 public:
  static constexpr std::size_t lanes = lane_count;

  explicit PrimalDual(Simd simd = chosen_simd()) : simd_(simd) {}

  /// Starts every lane at the program's solution.
  void load(const LinearProgram& program);

  void fix(std::size_t lane, Decision decision);

  /// Takes that many steps, once after each `load`, and returns the work.
  Work iterate(unsigned steps, double primal_weight);

  /// The Lagrangean value of the lane's multipliers, in floating point.
  double estimate(std::size_t lane) const { return data_.estimates.at[lane] + centre_value_; }

  /// How far the multipliers moved in the last `iterate` for each unit that x moved; 0 if either stood still.
  double observed_weight(std::size_t lane) const;

  /// Writes the lane's solution into the program that was loaded.
  void store(std::size_t lane, LinearProgram& program) const;

 private:
  using Data = StepData<Real, lanes>;

  void order_rows(const Rows& rows);

  Simd simd_;
  Data data_{};
  double centre_ = 0;  // added to every cost
  double centre_value_ = 0;
  std::vector<typename Data::Column> columns_;
  std::vector<typename Data::Shared> shared_;
  std::vector<Real> costs_;
  std::vector<Real> column_steps_;
  std::vector<std::uint32_t> row_order_;
  std::vector<typename Data::Constraint> constraints_;
  std::vector<typename Data::Values> duals_;
  std::vector<std::uint32_t> members_;
  std::vector<std::pair<std::size_t, EdgeId>> forced_;  // by lane
};

/// For branching: eight children at once.
using LaneSolver = PrimalDual<float, branching_lanes>;

/// For converging on one program.
using PreciseSolver = PrimalDual<double, 1>;

}  // namespace stabletree
