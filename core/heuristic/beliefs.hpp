// How likely each edge is to lie in a random conflict-free spanning tree, estimated by belief propagation.
//
// Conflicts enter as in the hard-core model on H. The tree enters as "every vertex but the root points along
// one edge, and no edge is used from both ends", which overlooks only cycles and makes the beliefs sum to n-1
// with no chemical potential to tune.
#pragma once

#include <array>
#include <vector>

#include "core/model/problem.hpp"
#include "core/support/steps.hpp"

namespace stabletree {

class Beliefs {
 public:
  Beliefs(const Problem& problem, VertexId root);

  /// Updates the messages of every edge once.
  Steps iterate();

  /// Multiplies the prior weight of the trees that hold this edge.
  void favour(EdgeId edge, double factor);

  /// p / (1 - p), where p is the belief.
  float odds(EdgeId edge) const { return odds_[edge]; }

 private:
  double blocking(EdgeId edge, float* messages) const;
  double demand(VertexId vertex, double own_offer) const;

  const Problem& problem_;
  VertexId root_;
  Meter meter_;
  std::vector<double> priors_;
  std::vector<float> odds_;
  std::vector<float> messages_;                // laid out as the conflict graph's lists are
  std::vector<std::array<double, 2>> offers_;  // the odds that an edge can serve its ends u and v
  std::vector<double> supply_;                 // the sum of the offers to a vertex
};

}  // namespace stabletree
