#pragma once

#include "core/search/semidefinite_node.hpp"
#include "parallel/bounds/sdp/semidefinite_bound.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree::test {

/// A search whose root is the semidefinite bound after this much work.
inline TreeSearch semidefinite_search(const Run& run, Work work, Budget& budget) {
  SemidefiniteBound bound(run, {});
  bound.advance(budget, work);
  Node root = semidefinite_root(bound.solver());
  root.edges = all_free(run.problem().edge_count());
  root.step = run.proof().trunk();
  return {run, std::make_unique<TreeSpace>(run, Node(), false, budget), {root}, true};
}

}  // namespace stabletree::test
