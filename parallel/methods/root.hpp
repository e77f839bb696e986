#pragma once

#include <optional>

#include "parallel/cuts/linear_bound.hpp"
#include "parallel/heuristic/primal.hpp"

namespace stabletree {

/// The work for the next round of `auto` or `solve`. It grows with the work so far.
Work next_slice(const Budget& budget);

/// How `auto` and `solve` begin: the `cuts` bound and a first tree, on a problem that shrinks as they near
/// each other.
class Root {
 public:
  /// Edges are fixed only if `reducing`.
  Root(const Run& run, bool reducing, Budget& budget);

  /// Takes the linear bound nearly to its end, and repairs its tree again: the start for the decomposition.
  void sharpen(Budget& budget);

  /// If reduced costs now fix at least this share of the edges, starts again on the smaller problem and says
  /// so.
  bool shrink(double least_share, Budget& budget);

  /// The same for a reduction that was found some other way.
  bool move_to(const Run& reduced, Budget& budget);

  const Run& run() const { return linear_->run(); }
  bool reducing() const { return reducing_; }
  LinearBound& linear() { return *linear_; }
  Primal& primal() { return *primal_; }

 private:
  void settle(Run run, Budget& budget);

  bool reducing_;
  std::unique_ptr<LinearBound> linear_;
  std::unique_ptr<Primal> primal_;
};

}  // namespace stabletree
