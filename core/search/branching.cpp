#include "core/search/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stabletree {
namespace {

// The shape of the score was fitted to node counts on a mix of sparse and dense instances, and is flat
// nearby.
constexpr double tree_row_share = 0.5;
constexpr double least_pressure = 0.05;
constexpr double learning_rate = 0.2;

}  // namespace

void Branching::weigh(const LinearProgram& program, std::span<const Pair> pairs) {
  const std::vector<double>& x = program.x;
  pressure_.assign(x.size(), 0);
  for (const Row& row : program.rows) {
    if (row.kind == RowKind::size || row.multiplier == 0) continue;
    const double pressure = std::abs(row.multiplier) * (row.kind == RowKind::conflict ? 1 : tree_row_share);
    for (const EdgeId edge : program.rows.members(row)) pressure_[edge] += pressure;
  }
  const double mass = std::accumulate(x.begin(), x.end(), 1.0);
  const double scale = mass / std::inner_product(x.begin(), x.end(), pressure_.begin(), 1.0);
  for (double& pressure : pressure_) pressure = pressure * scale + least_pressure;

  displaced_.assign(x.size(), 0);
  for (const auto [a, b] : pairs) {
    displaced_[a] += x[b] * pressure_[b];
    displaced_[b] += x[a] * pressure_[a];
  }
}

std::span<const EdgeId> Branching::candidates(const Subproblem& subproblem, std::span<const Pair> pairs,
                                              std::size_t count) {
  const LinearProgram& program = subproblem.program;
  weigh(program, pairs);
  pseudo_costs_.resize(subproblem.local.size(), 1);
  scores_.resize(program.x.size());
  best_.clear();
  for (const EdgeId edge : program.edges()) {
    const double x = program.x[edge];
    const double in = displaced_[edge] + least_pressure * (1.01 - x);
    scores_[edge] =
        x * in * in * in * pressure_[edge] * pressure_[edge] * pseudo_costs_[subproblem.source[edge]];
    if (best_.size() == count && scores_[edge] <= scores_[best_.back()]) continue;
    if (best_.size() < count) best_.push_back(edge);
    std::size_t place = best_.size() - 1;
    for (; place > 0 && scores_[best_[place - 1]] < scores_[edge]; --place) best_[place] = best_[place - 1];
    best_[place] = edge;
  }
  return best_;
}

void Branching::learn(const Subproblem& subproblem, std::span<const double> merits) {
  const double mean = std::accumulate(merits.begin(), merits.end(), 0.0) / static_cast<double>(merits.size());
  if (!(mean > 0)) return;
  for (std::size_t i = 0; i < merits.size(); ++i) {
    float& pseudo_cost = pseudo_costs_[subproblem.source[best_[i]]];
    pseudo_cost += static_cast<float>(learning_rate * (merits[i] / mean - pseudo_cost));
  }
}

}  // namespace stabletree
