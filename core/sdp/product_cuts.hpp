// Cuts on the lifted matrix: an edge's variable times a clique or degree inequality.
//
// All the cuts of one edge lie in that edge's row of the matrix, so rows take their turns of coordinate
// ascent at once. An entry is shared by two rows, so each step is shortened to be safe if the other takes one
// too.
#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/sdp/dense/matrix.hpp"
#include "core/sdp/lifting.hpp"
#include "core/sdp/sum_of_squares.hpp"

namespace stabletree::sdp {

class ProductCuts {
 public:
  struct Cut {
    Product product;
    float multiplier = 0;
    float total = 0;  ///< Of the multipliers, over the calls of `accumulate`.
    float step = 0;
    std::uint32_t end = 0;  ///< Of its members in the row's list.
  };

  explicit ProductCuts(const Problem& problem) : problem_(problem) {}

  /// Drops idle cuts and adds those that Y violates most, in as many rows as it gets to.
  void separate(const Loop& loop, const Lifting& lifting, const Matrix<float>& moments,
                const Abandon& abandon);

  /// Adds a cut whose edges are all lifted. `rebuild` must follow.
  void add(const Lifting& lifting, const Product& product, float multiplier) {
    rows_.resize(lifting.order());
    rows_[lifting.slot(product.edge)].cuts.push_back({.product = product, .multiplier = multiplier});
  }

  /// Follows any change to the cuts or the lifting. Multiplies the multipliers by `factor`, and writes each
  /// row's force on the matrix: the true force is the mean of this and its transpose.
  void rebuild(const Loop& loop, const Lifting& lifting, float factor, Matrix<float>& forces);

  /// One turn for the cuts of a slot. Its row of the projection is max(0, point + force).
  void project(Slot slot, float x, const float* point, float* force);

  float force_on_x(Slot slot) const { return rows_[slot].force_on_x; }

  /// For each edge, lifted or not: the most that the degree products can pull on it, which is their force on
  /// its row if it goes with the best companions.
  std::vector<float> pulls(const Loop& loop, const Lifting& lifting) const;

  void accumulate(bool restart);

  std::span<const Cut> cuts(Slot slot) const { return rows_[slot].cuts; }
  std::size_t size() const { return size_; }

 private:
  struct Row {
    std::vector<Cut> cuts;
    std::vector<Slot> members;
    float force_on_x = 0;
  };

  const Problem& problem_;
  std::vector<Row> rows_;
  std::size_t size_ = 0;
};

}  // namespace stabletree::sdp
