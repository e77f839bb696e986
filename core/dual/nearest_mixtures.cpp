#include "core/dual/nearest_mixtures.hpp"

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>

namespace stabletree {
namespace {

// A column that depends on the others gets this pivot. The step then runs far along the dependence, and stops
// where it has exchanged one of them.
constexpr double least_pivot = 1e-9;

double sign(NearestMixtures::Side side) { return side == NearestMixtures::set ? 1 : -1; }

}  // namespace

// The factor is of the Gram matrix plus a constant within each side. As each side's weights sum to 1 that
// changes no step, and it makes the matrix definite for affinely independent columns.
void NearestMixtures::add(Column column) {
  const Eigen::Index count = size();
  if (factor_.rows() <= count)
    factor_.conservativeResizeLike(Eigen::MatrixXd::Zero(2 * count + 8, 2 * count + 8));
  std::vector<std::uint8_t> holds(difference_.size());
  for (const EdgeId edge : column.edges) holds[edge] = 1;
  const auto length = static_cast<double>(column.edges.size());
  Eigen::VectorXd products(count);
  column.weight = 1;
  for (Eigen::Index i = 0; i < count; ++i) {
    const Column& other = columns_[i];
    int shared = 0;
    for (const EdgeId edge : other.edges) shared += holds[edge];
    products[i] = other.side == column.side ? shared + length + 1 : -shared;
    if (other.side == column.side) column.weight = 0;
  }
  factor_.topLeftCorner(count, count).triangularView<Eigen::Lower>().solveInPlace(products);
  factor_.row(count).head(count) = products;
  factor_(count, count) = std::sqrt(std::max(2 * length + 1 - products.squaredNorm(), least_pivot));
  columns_.push_back(std::move(column));
}

void NearestMixtures::remove(Eigen::Index position) {
  const Eigen::Index last = size() - 1;
  for (Eigen::Index j = 0; j <= last; ++j) {
    double* const column = factor_.col(j).data();
    const Eigen::Index first = std::max(position, j - 1);
    std::copy(column + first + 1, column + last + 1, column + first);
    column[last] = 0;
  }
  for (Eigen::Index j = position; j < last; ++j) {
    Eigen::JacobiRotation<double> rotation;
    rotation.makeGivens(factor_(j, j), factor_(j, j + 1));
    factor_.middleRows(j, last - j).applyOnTheRight(j, j + 1, rotation);
    factor_(j, j + 1) = 0;
  }
  columns_.erase(columns_.begin() + position);
}

double NearestMixtures::slope(const Column& column) const {
  double sum = 0;
  for (const EdgeId edge : column.edges) sum += difference_[edge];
  return column.price + sign(column.side) * sum;
}

void NearestMixtures::mix() {
  std::array<double, 2> totals{};
  for (const Column& column : columns_) totals[column.side] += column.weight;
  difference_.setZero();
  for (Column& column : columns_) {
    column.weight /= totals[column.side];
    for (const EdgeId edge : column.edges) difference_[edge] += sign(column.side) * column.weight;
  }
}

// To the minimum over all weights that sum to 1 on each side. It starts from the true slopes, so rounding
// errors in the factor do not add up.
Eigen::VectorXd NearestMixtures::newton_step() const {
  Eigen::VectorXd slopes(size());
  std::array<Eigen::VectorXd, 2> sides{Eigen::VectorXd::Zero(size()), Eigen::VectorXd::Zero(size())};
  std::array<double, 2> levels{};
  for (Eigen::Index i = 0; i < size(); ++i) {
    slopes[i] = slope(columns_[i]);
    sides[columns_[i].side][i] = 1;
    levels[columns_[i].side] += columns_[i].weight * slopes[i];
  }
  slopes -= levels[tree] * sides[tree] + levels[set] * sides[set];
  const auto lower = factor_.topLeftCorner(size(), size()).triangularView<Eigen::Lower>();
  lower.solveInPlace(slopes);
  for (Eigen::VectorXd& side : sides) lower.solveInPlace(side);
  sides[tree].normalize();
  sides[set] = (sides[set] - sides[set].dot(sides[tree]) * sides[tree]).normalized();
  for (const Eigen::VectorXd& side : sides) slopes -= slopes.dot(side) * side;
  lower.transpose().solveInPlace(slopes);
  return -slopes;
}

std::size_t NearestMixtures::minimise() {
  std::size_t steps = 0;
  for (mix();;) {
    const Eigen::VectorXd step = newton_step();
    steps += columns_.size() * (columns_.size() + 2 * columns_.front().edges.size());
    double length = 1;
    Eigen::Index blocking = -1;
    for (Eigen::Index i = 0; i < size(); ++i) {
      if (step[i] >= 0 || columns_[i].weight + length * step[i] > 0) continue;
      length = columns_[i].weight / -step[i];
      blocking = i;
    }
    if (!step.allFinite()) return steps;
    for (Eigen::Index i = 0; i < size(); ++i)
      columns_[i].weight = std::max(columns_[i].weight + length * step[i], 0.0);
    if (blocking >= 0) remove(blocking);
    mix();
    if (blocking < 0) return steps;
  }
}

}  // namespace stabletree
