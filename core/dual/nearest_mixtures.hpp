#pragma once

#include <Eigen/Core>
#include <array>
#include <span>
#include <vector>

#include "core/model/types.hpp"

namespace stabletree {

/// The bundle's quadratic program: mix trees into x and stable sets into y, so as to minimise the columns'
/// prices plus ½‖y − x‖². An active-set method after Wolfe, on a Cholesky factor that is updated column by
/// column.
class NearestMixtures {
 public:
  enum Side : std::uint8_t { tree, set };

  struct Column {
    Side side;
    std::vector<EdgeId> edges;
    double price = 0;
    double weight = 0;
  };

  explicit NearestMixtures(std::size_t edge_count)
      : difference_(Eigen::VectorXd::Zero(static_cast<Eigen::Index>(edge_count))) {}

  /// The first column of a side gets all its weight, and later ones none.
  void add(Column column);

  /// Finds the best weights for the present columns, drops those left without any, and returns the steps
  /// taken. Each side needs a column.
  std::size_t minimise();

  /// Prices may be changed through this.
  std::span<Column> columns() { return columns_; }

  /// y − x.
  const Eigen::VectorXd& difference() const { return difference_; }

  /// How the objective changes with a column's weight. At the minimum it is the same for all of a side.
  double slope(const Column& column) const;

 private:
  Eigen::Index size() const { return static_cast<Eigen::Index>(columns_.size()); }
  Eigen::VectorXd newton_step() const;
  void remove(Eigen::Index position);
  void mix();

  std::vector<Column> columns_;
  Eigen::MatrixXd factor_;  // lower triangular, in the top left corner
  Eigen::VectorXd difference_;
};

}  // namespace stabletree
