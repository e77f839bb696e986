#include "tests/support/simplex.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

constexpr double epsilon = 1e-9;

/// Equality rows with a right-hand side in the last column, starting from an artificial basis.
class Tableau {
 public:
  explicit Tableau(std::vector<std::vector<double>> rows)
      : rows_(std::move(rows)), basis_(rows_.size(), -1) {}

  /// Minimises by Bland's rule. An artificial column costs `artificial`; at 0 it is held at zero.
  double minimise(const std::vector<double>& costs, double artificial) {
    const auto cost_of = [&](std::size_t row) { return basis_[row] < 0 ? artificial : costs[basis_[row]]; };
    for (std::size_t column = 0; column < costs.size(); ++column) {
      double reduced = costs[column];
      for (std::size_t row = 0; row < rows_.size(); ++row) reduced -= cost_of(row) * rows_[row][column];
      if (reduced > -100 * epsilon) continue;
      pivot(leaving_row(column, artificial == 0), column);
      column = SIZE_MAX;
    }
    double value = 0;
    for (std::size_t row = 0; row < rows_.size(); ++row) value += cost_of(row) * rows_[row].back();
    return value;
  }

 private:
  std::size_t leaving_row(std::size_t column, bool hold_artificials) const {
    std::size_t best = 0;
    double least = INFINITY;
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      const double entry = rows_[row][column];
      if (hold_artificials && basis_[row] < 0 && std::abs(entry) > epsilon) return row;
      if (entry <= epsilon) continue;
      const double ratio = rows_[row].back() / entry;
      if (ratio > least + epsilon || (ratio > least - epsilon && basis_[row] >= basis_[best])) continue;
      least = ratio;
      best = row;
    }
    return best;
  }

  void pivot(std::size_t row, std::size_t column) {
    const double entry = rows_[row][column];
    for (double& value : rows_[row]) value /= entry;
    for (std::size_t other = 0; other < rows_.size(); ++other) {
      const double factor = rows_[other][column];
      for (std::size_t j = 0; other != row && factor != 0 && j < rows_[row].size(); ++j)
        rows_[other][j] -= factor * rows_[row][j];
    }
    basis_[row] = static_cast<std::ptrdiff_t>(column);
  }

  std::vector<std::vector<double>> rows_;
  std::vector<std::ptrdiff_t> basis_;
};

}  // namespace

std::optional<double> zeta_by_enumeration(const Problem& problem) {
  std::vector<EdgeSet> columns = all_spanning_trees(problem.graph);
  std::ranges::sort(columns, {}, [&](const EdgeSet& tree) { return total_cost(problem.weights, tree); });
  const std::size_t trees = columns.size();
  const auto sets = all_stable_sets(problem.conflicts, problem.tree_size());
  columns.insert(columns.begin(), sets.begin(), sets.end());

  const std::size_t edges = problem.edge_count();
  std::vector rows(edges + 2, std::vector<double>(columns.size() + 1));
  std::vector<double> costs(columns.size());
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const bool tree = j + trees >= columns.size();
    for (const EdgeId edge : columns[j]) rows[edge][j] = tree ? 1 : -1;
    rows[edges + (tree ? 0 : 1)][j] = 1;
    if (tree)
      costs[j] =
          static_cast<double>(total_cost(problem.weights, columns[j])) / static_cast<double>(problem.unit);
  }
  rows[edges].back() = rows[edges + 1].back() = 1;
  Tableau tableau(std::move(rows));
  if (tableau.minimise(std::vector<double>(columns.size()), 1) > 1e-6) return std::nullopt;
  return tableau.minimise(costs, 0);
}

}  // namespace stabletree::test
