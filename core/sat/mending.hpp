#pragma once

#include "core/sat/tree_solver.hpp"

namespace stabletree::sat {

/// Seeks a spanning tree without one of the conflicts that the present tree holds, and with no new one.
///
/// It assumes that no other edge enters the tree. Each time that this is refuted, it admits the cheaper half
/// of the edges that the refutation names, or if that takes long, some of the cheapest. So few edges change,
/// and those that enter are cheap.
class Mending {
 public:
  /// The first edges of the problem are its present tree, which holds `target`.
  Mending(const Problem& problem, Conflict target);

  /// If the budget ends first, another call goes on.
  Answer solve(Budget& budget);
  const std::vector<EdgeId>& tree() const { return solver_.tree(); }

 private:
  const Minor minor_;
  TreeSolver solver_;
  std::vector<Literal> barred_;  // the dearest edge first
};

}  // namespace stabletree::sat
