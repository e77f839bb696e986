// The semidefinite relaxation in floating point, by Douglas-Rachford splitting (ADMM).
//
// Y = [1 xᵀ; x X] is to lie in two sets: the semidefinite cone, and the polyhedron where diag X = x, X ≥ 0,
// conflicts are 0, x is in the tree polytope and the product cuts hold. The iterate T is Y minus the dual
// slack over the penalty, so Y is its positive part. Both projections are inexact and warm-started.
#pragma once

#include <span>
#include <vector>

#include "core/model/problem.hpp"
#include "core/rows/tree_projection.hpp"
#include "core/sdp/dense/eigenspace.hpp"
#include "core/sdp/product_cuts.hpp"
#include "core/sdp/rounding.hpp"
#include "core/sdp/warm_start.hpp"

namespace stabletree::sdp {

class Relaxation {
 public:
  /// `edges` are lifted first. They hold a spanning tree, of at least one edge, and no loop.
  Relaxation(const Problem& problem, std::span<const EdgeId> edges, Loop loop);

  /// Goes on from the state of a similar problem. `edges` begin with those of `start`.
  Relaxation(const Problem& problem, std::span<const EdgeId> edges, WarmStart start, Loop loop);

  /// Without the lifted edges that are unused and priced well out of use.
  WarmStart state() const;

  /// For a lifted edge: how much branching on it should gain, on any scale. Follows `iterate`.
  float promise(EdgeId edge) const;

  /// If `record`, adds its dual solution to those that `take_dual` averages.
  Eigenspace::Outcome iterate(bool record, const Abandon& abandon);

  /// The mean of the dual solutions recorded since the last call, of which there must be one. It lasts until
  /// the next is recorded, and other calls leave it alone.
  const Dual& take_dual();

  /// A search for subtours in the present x, which may run beside any other call. It is too slow for
  /// `revise`.
  std::function<Rows()> subtour_search() const;

  /// Lifts more edges, up to `most_lifted` in all, renews the subtour rows and the cuts, and adds `subtours`.
  /// Follows `iterate`. It retunes the penalty by the best `bound` so far. With `before_proof` it lowers the
  /// penalty instead, until the next call, which makes the dual more nearly feasible.
  void revise(std::size_t most_lifted, Cost bound, bool before_proof, const Rows& subtours,
              const Abandon& abandon);

  const Lifting& lifting() const { return lifting_; }
  /// For a lifted edge.
  float x(EdgeId edge) const { return x_[lifting_.slot(edge)]; }
  /// w·x, and the spread of the weights, as costs.
  double objective() const;
  double spread() const { return spread_; }
  /// The root mean square, over the rows, of the distance between the two projections when last recorded.
  float residual() const { return residual_; }

  std::size_t width() const { return eigenspace_.width(); }
  std::size_t cut_count() const { return cuts_.size(); }

 private:
  void standardise_weights();
  void project_x();
  void project_cuts();
  void update_iterate(bool record);
  float slack(std::size_t slot) const { return std::max(moments_[slot][slot] - iterate_[slot][slot], 0.0F); }
  double standard_weight(EdgeId edge) const;
  std::vector<double> reduced_costs() const;
  std::vector<EdgeId> edges_to_lift(std::size_t most_lifted) const;
  float balanced_penalty(Cost bound);
  void rebuild(float factor);

  const Problem& problem_;
  Loop loop_;
  Lifting lifting_;
  Eigenspace eigenspace_;
  TreeProjection tree_rows_;
  ProductCuts cuts_;

  Cost centre_ = 0;
  double spread_ = 1;
  float slack_ratio_;
  float penalty_ = 1;
  bool penalty_lowered_ = false;
  float residual_ = 1;
  Matrix<float> iterate_;
  Matrix<float> moments_;  // Y
  Matrix<float> forces_;   // of the cuts on each entry; hugely negative on a conflict
  std::vector<float> x_;   // by slot, after the border
  Dual dual_;
  std::size_t recorded_ = 0;
};

}  // namespace stabletree::sdp
