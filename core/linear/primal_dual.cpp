#include "core/linear/primal_dual.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "core/linear/step_kernel.hpp"

namespace stabletree {
namespace {

// Dwarfs every price, yet stays finite in single precision.
constexpr float vast = 0x1p80F;
constexpr Work entries_per_work = 1500;

bool is_packing(const Row& row) { return !row.traits().at_least; }

}  // namespace

template <class Real, std::size_t lane_count>
void PrimalDual<Real, lane_count>::order_rows(const Rows& rows) {
  constexpr std::uint32_t last_group = Data::longest_short_row + 1;
  const auto group_of = [](const Row& row) {
    return row.size >= 2 && row.size < last_group && is_packing(row) && row.negated == 0 ? row.size
                                                                                         : last_group;
  };
  std::array<std::uint32_t, last_group + 2> place{};
  for (const Row& row : rows) place[group_of(row) + 1] += row.size > 0 ? 1 : 0;
  std::partial_sum(place.begin(), place.end(), place.begin());
  row_order_.resize(place.back());
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    if (rows[i].size > 0) row_order_[place[group_of(rows[i])]++] = i;
  }
  std::copy_n(place.begin(), last_group + 1, data_.group_end);
}

template <class Real, std::size_t lane_count>
void PrimalDual<Real, lane_count>::load(const LinearProgram& program) {
  const auto spread = [](auto& values, double value) {
    std::fill_n(values.at, lanes, static_cast<Real>(value));
  };
  const Rows& rows = program.rows;
  order_rows(rows);

  // The size row's multiplier cancels what all costs have in common, which single precision could not hold.
  const auto size_row = std::ranges::find(rows, RowKind::size, &Row::kind);
  const bool centred = size_row != rows.end() && size_row->size == program.costs.size();
  centre_ = centred ? size_row->multiplier : 0;
  centre_value_ = centred ? -centre_ * size_row->limit : 0;

  // `costs_` gathers the prices and `column_steps_` the column counts until the last loop.
  const std::size_t count = program.costs.size();
  costs_.assign(count, 0);
  column_steps_.assign(count, 0);
  constraints_.resize(row_order_.size());
  duals_.resize(row_order_.size());
  members_.resize(rows.entry_count());
  std::uint32_t* member = members_.data();
  for (std::size_t i = 0; i < row_order_.size(); ++i) {
    const Row& row = rows[row_order_[i]];
    const double multiplier = row.multiplier - (row.kind == RowKind::size ? centre_ : 0);
    constraints_[i] = {static_cast<Real>(row.limit),
                       is_packing(row) ? 0 : -vast,
                       row.traits().at_most ? vast : 0,
                       row.size - row.negated,
                       row.negated,
                       1 / static_cast<Real>(row.size),
                       static_cast<Real>(multiplier)};
    spread(duals_[i], multiplier);
    rows.for_each_term(row, [&](EdgeId edge, int sign) {
      *member++ = edge * static_cast<std::uint32_t>(sizeof(typename Data::Shared));
      costs_[edge] += static_cast<Real>(sign * multiplier);
      column_steps_[edge] += 1;
    });
  }
  columns_.resize(count);
  shared_.resize(count);
  for (const EdgeId edge : program.edges()) {
    spread(shared_[edge].price, costs_[edge]);
    costs_[edge] = static_cast<Real>(static_cast<double>(program.costs[edge]) + centre_);
    spread(columns_[edge].x, program.x[edge]);
    spread(columns_[edge].cost, costs_[edge]);
    column_steps_[edge] = 1 / std::max(column_steps_[edge], Real{1});
  }
  forced_.clear();

  data_.column_count = count;
  data_.columns = columns_.data();
  data_.shared = shared_.data();
  data_.costs = costs_.data();
  data_.column_steps = column_steps_.data();
  data_.constraints = constraints_.data();
  data_.duals = duals_.data();
  data_.members = members_.data();
}

template <class Real, std::size_t lane_count>
void PrimalDual<Real, lane_count>::fix(std::size_t lane, Decision decision) {
  const bool in = decision.side == Fixing::in;
  columns_[decision.edge].cost.at[lane] = in ? -vast : vast;
  columns_[decision.edge].x.at[lane] = in ? 1 : 0;
  if (in) forced_.emplace_back(lane, decision.edge);
}

template <class Real, std::size_t lane_count>
Work PrimalDual<Real, lane_count>::iterate(unsigned steps, double primal_weight) {
  const auto weight = static_cast<Real>(primal_weight);
  if constexpr (lanes == 1) {
    StepKernel<Real, lanes, Real>::run(data_, steps, weight);
  } else {
    with_simd(simd_, [&]<class Unit>(Unit) {
      StepKernel<Real, lanes,
                 typename VectorOf<Real, std::min(Unit::bytes, sizeof(Real) * lanes)>::Type>::run(data_,
                                                                                                  steps,
                                                                                                  weight);
    });
  }
  for (const auto& [lane, edge] : forced_)
    data_.estimates.at[lane] += costs_[edge] + shared_[edge].price.at[lane];
  return 1 + Work{steps} * (members_.size() + 2 * (duals_.size() + columns_.size())) / entries_per_work;
}

template <class Real, std::size_t lane_count>
double PrimalDual<Real, lane_count>::observed_weight(std::size_t lane) const {
  const double ratio = static_cast<double>(data_.dual_moves.at[lane]) / data_.primal_moves.at[lane];
  return std::isfinite(ratio) ? std::sqrt(ratio) : 0;
}

template <class Real, std::size_t lane_count>
void PrimalDual<Real, lane_count>::store(std::size_t lane, LinearProgram& program) const {
  for (const EdgeId edge : program.edges()) program.x[edge] = columns_[edge].x.at[lane];
  for (std::size_t i = 0; i < duals_.size(); ++i) {
    Row& row = program.rows[row_order_[i]];
    row.multiplier = duals_[i].at[lane] + (row.kind == RowKind::size ? centre_ : 0);
  }
}

template class PrimalDual<float, branching_lanes>;
template class PrimalDual<double, 1>;

}  // namespace stabletree
