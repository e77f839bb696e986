// Cuts on the lifted matrix: an edge's variable times a clique or cover inequality.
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
#include "core/sdp/product.hpp"

namespace stabletree::sdp {

class ProductCuts {
 public:
  struct Cut {
    float multiplier = 0;
    float total = 0;  ///< Of the multipliers, over the calls of `accumulate`.
    float step = 0;
    float sign = 0;
    float level = 0;        ///< The multiple of x_e that its members are held to.
    std::uint32_t end = 0;  ///< Of its members in the row's list.
  };

  explicit ProductCuts(const Problem& problem) : problem_(problem) {}

  /// Drops idle cuts and adds those that Y violates most, in as many rows as it gets to.
  void separate(const Loop& loop, const Lifting& lifting, const Matrix<float>& moments,
                const Abandon& abandon);

  /// Adds a cut whose edges are all lifted. `rebuild` must follow.
  void add(const Lifting& lifting, const Product& product, float multiplier) {
    rows_.resize(lifting.order());
    rows_[lifting.slot(product.edge)].add(product, multiplier);
  }

  /// Follows any change to the cuts or the lifting. Multiplies the multipliers by `factor`, and writes each
  /// row's force on the matrix: the true force is the mean of this and its transpose.
  void rebuild(const Loop& loop, const Lifting& lifting, float factor, Matrix<float>& forces);

  /// One turn for the cuts of a slot. Its row of the projection is max(0, point + force).
  void project(Slot slot, float x, const float* point, float* force);

  float force_on_x(Slot slot) const { return rows_[slot].force_on_x; }

  /// For each edge, lifted or not: the most that the cover products can pull on it, which is their force on
  /// its row if it goes with the best companions.
  std::vector<float> pulls(const Loop& loop, const Lifting& lifting) const;

  void accumulate(bool restart);

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Row& row : rows_) {
      for (std::size_t i = 0; i < row.cuts.size(); ++i) visit(row.products[i], row.cuts[i]);
    }
  }

  bool any_at(Slot slot) const { return !rows_[slot].cuts.empty(); }
  std::size_t size() const { return size_; }

 private:
  struct Row {
    std::vector<Product> products;  // apart from their cuts, since no iteration reads them
    std::vector<Cut> cuts;
    std::vector<Slot> members;
    float force_on_x = 0;

    void add(const Product& product, float multiplier) {
      products.push_back(product);
      cuts.push_back({.multiplier = multiplier});
    }
    void drop_idle_cuts();
  };

  const Problem& problem_;
  Incidence incidence_;  // of the lifted edges
  std::vector<Row> rows_;
  std::size_t size_ = 0;
};

}  // namespace stabletree::sdp
