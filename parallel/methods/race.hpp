#pragma once

#include <optional>

#include "parallel/methods/root.hpp"
#include "parallel/methods/semidefinite_bound.hpp"

namespace stabletree {

/// Decides how much of the work the semidefinite bound gets, beside a rival: the search or the decomposition.
/// It enters where conflicts are dense, gets a small share on trial, and most while it leads or is about to.
class Race {
 public:
  /// Gives the semidefinite bound its part of `slice`, and returns that part.
  Work play(Root& root, Cost rival, Work slice, Budget& budget);

  /// Moves the root to a smaller problem if the semidefinite bound fixes this share of its edges, and says
  /// so.
  bool shrink(Root& root, double least_share, Budget& budget);

  /// Whether the semidefinite bound can add nothing more.
  bool over(const Root& root) const;

  /// Its λ, once, when it has converged.
  std::optional<std::vector<Cost>> take_multipliers();

 private:
  double share(const Root& root, Cost rival) const;

  std::optional<SemidefiniteBound> sdp_;
  std::vector<std::pair<std::size_t, Cost>> history_;  // its bound by iterations
  bool fresh_ = false;                                 // whether it has moved since the last `shrink`
  bool handed_over_ = false;
};

}  // namespace stabletree
