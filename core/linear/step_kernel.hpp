// The inner loop of the primal-dual method, for any register width.
#pragma once

#include <array>

#include "core/linear/step_data.hpp"

namespace stabletree {

/// Works on the lanes from `first` that fit one `Register`.
template <class Real, std::size_t lanes, class Register>
class StepKernel {
 public:
  using Data = StepData<Real, lanes>;

  [[gnu::always_inline]] static void run(Data& data, unsigned steps, Real primal_weight) {
    for (std::size_t first = 0; first < lanes; first += sizeof(Register) / sizeof(Real)) {
      StepKernel kernel(data, first, primal_weight);
      kernel.drop_anchor();
      for (unsigned step = 1; step < steps; ++step)
        kernel.step<false>(Real{1} / static_cast<Real>(step + anchor_lag));
      kernel.step<true>(0);  // a plain step, since a reflected point may lie outside the bounds
      kernel.measure();
    }
  }

 private:
  using Values = typename Data::Values;
  using Shared = typename Data::Shared;

  // The pull towards the anchor starts as weak as after so many steps, which saves 4% of a search's nodes.
  static constexpr unsigned anchor_lag = lanes > 1 ? 4 : 1;

  StepKernel(Data& data, std::size_t first, Real weight) : data_(data), first_(first), weight_(weight) {}

  // GCC would build `value - Register{}` lane by lane, since it lowers that before it knows the target.
  [[gnu::always_inline]] static Register all(Real value) {
    std::array<Real, sizeof(Register) / sizeof(Real)> values;
    for (Real& lane : values) lane = value;
    return __builtin_bit_cast(Register, values);
  }
  [[gnu::always_inline]] static Register least(Register a, Register b) { return a < b ? a : b; }
  [[gnu::always_inline]] static Register most(Register a, Register b) { return a > b ? a : b; }

  [[gnu::always_inline]] Register& at(Values& values) const {
    return *reinterpret_cast<Register*>(&values.at[sizeof(Register) == sizeof(Values) ? 0 : first_]);
  }

  static Shared& member(Shared* shared, std::uint32_t offset) {
    return *reinterpret_cast<Shared*>(reinterpret_cast<char*>(shared) + offset);
  }

  [[gnu::always_inline]] void drop_anchor() {
    for (std::size_t j = 0; j < data_.column_count; ++j) at(data_.columns[j].anchor) = at(data_.columns[j].x);
  }

  std::size_t row_count() const { return data_.group_end[Data::longest_short_row + 1]; }

  template <bool last>
  [[gnu::always_inline]] void step(Real pull) {
    move_columns<last>(all(pull));
    const std::uint32_t* members = data_.members;
    members = move_rows<2, last>(members, all(pull));
    members = move_rows<3, last>(members, all(pull));
    members = move_rows<4, last>(members, all(pull));
    members = move_rows<5, last>(members, all(pull));
    move_rows<Data::longest_short_row + 1, last>(members, all(pull));
  }

  template <bool last>
  [[gnu::always_inline]] void move_columns(Register pull) {
    const Register scale = all(1 / weight_);
    const Register zero = all(data_.zero);
    const Register one = all(data_.zero + 1);
    const Real* step = data_.column_steps;
    Shared* shared = data_.shared;
    for (auto *column = data_.columns, *end = column + data_.column_count; column != end;
         ++column, ++shared) {
      const Register x = at(column->x);
      const Register slope = at(column->cost) + at(shared->price);
      const Register next = least(most(x - all(*step++) * scale * slope, zero), one);
      const Register reflected = next + next - x;
      at(shared->reflected) = reflected;
      at(shared->price) = zero;
      at(column->x) = last ? next : reflected + pull * (at(column->anchor) - reflected);
    }
  }

  template <std::uint32_t group, bool last>
  [[gnu::always_inline]] const std::uint32_t* move_rows(const std::uint32_t* members, Register pull) {
    constexpr bool is_short = group <= Data::longest_short_row;
    Shared* const shared = data_.shared;
    const Real weight = weight_;
    const Register zero = all(data_.zero);
    const auto* row = data_.constraints + data_.group_end[group - 1];
    const auto* const end = data_.constraints + data_.group_end[group];
    for (auto* dual = data_.duals + data_.group_end[group - 1]; row != end; ++row, ++dual) {
      const std::uint32_t size = is_short ? group : row->size;
      // Two sums halve the chain of dependent additions.
      Register even =
          (size % 2 == 1 ? at(member(shared, members[size - 1]).reflected) : all(0)) - all(row->limit);
      Register odd = size >= 2 ? at(member(shared, members[0]).reflected) : all(0);
      if (size >= 2) even += at(member(shared, members[1]).reflected);
      for (std::uint32_t j = 2; j + 1 < size; j += 2) {
        odd += at(member(shared, members[j]).reflected);
        even += at(member(shared, members[j + 1]).reflected);
      }
      const std::uint32_t whole = is_short ? group : size + row->negated;
      for (std::uint32_t j = size; j < whole; ++j) odd -= at(member(shared, members[j]).reflected);
      const Register old = at(*dual);
      Register next = old + all(weight * (is_short ? Real{1} / group : row->step)) * (even + odd);
      next = is_short ? most(next, zero) : least(most(next, all(row->least)), all(row->most));
      if constexpr (!last) {
        const Register reflected = next + next - old;
        next = reflected + pull * (all(row->anchor) - reflected);
      }
      at(*dual) = next;
#pragma GCC unroll 4
      for (std::uint32_t j = 0; j < size; ++j) at(member(shared, members[j]).price) += next;
      for (std::uint32_t j = size; j < whole; ++j) at(member(shared, members[j]).price) -= next;
      members += whole;
    }
    return members;
  }

  [[gnu::always_inline]] void measure() {
    Register value = all(0);
    Register primal = all(0);
    Register dual = all(0);
    for (std::size_t j = 0; j < data_.column_count; ++j) {
      auto& column = data_.columns[j];
      // Mirroring the cost makes an edge fixed either way count for nothing.
      const Register cost = most(at(column.cost), all(2 * data_.costs[j]) - at(column.cost));
      value += least(cost + at(data_.shared[j].price), all(0));
      const Register move = at(column.x) - at(column.anchor);
      primal += move * move * all(1 / data_.column_steps[j]);
    }
    for (std::size_t i = 0; i < row_count(); ++i) {
      const Register multiplier = at(data_.duals[i]);
      value -= multiplier * all(data_.constraints[i].limit);
      const Register move = multiplier - all(data_.constraints[i].anchor);
      dual += move * move * all(1 / data_.constraints[i].step);
    }
    at(data_.estimates) = value;
    at(data_.primal_moves) = primal;
    at(data_.dual_moves) = dual;
  }

  Data& data_;
  std::size_t first_;
  Real weight_;
};

}  // namespace stabletree
