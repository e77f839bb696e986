// The master for a linear model of the stable-set half, whose slope y may be fractional. It only proposes.
//
// The best λ is the centre plus proximal · (y − x), where x is the point of the spanning-tree polytope that
// is nearest to y − (w − centre) / proximal.
#pragma once

#include "core/model/problem.hpp"
#include "core/rows/tree_projection.hpp"
#include "core/support/budget.hpp"

namespace stabletree {

class LinearMaster {
 public:
  explicit LinearMaster(const Problem& problem);

  /// Maximises MST(w − λ) + λ·y less ‖λ − centre‖² / (2 · proximal).
  std::vector<Cost> propose(std::span<const Cost> centre, std::span<const double> y, double proximal,
                            Budget& budget);

 private:
  const Problem& problem_;
  std::vector<EdgeId> edges_;  // all but the loops
  TreeProjection projection_;
  double proximal_ = 0;  // of the last call
};

}  // namespace stabletree
