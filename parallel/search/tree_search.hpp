#pragma once

#include "parallel/run/run.hpp"
#include "parallel/search/search.hpp"

namespace stabletree {

/// The branch and bound for a run's conflict-free trees. Its problem must fit a bit matrix.
class TreeSearch : private Goal {
 public:
  /// Only a search that covers every tree lighter than the cutoff may `raise_bound`. It starts with the root
  /// open. `origin` is a warm start for the problem, if there is one already. `zero_half` is the space's.
  TreeSearch(Run run, Workspaces& workspaces, bool raise_bound, Budget& budget, Node origin = {},
             bool zero_half = false);

  const Run& run() const { return run_; }
  Search& search() { return search_; }
  const Search& search() const { return search_; }

 private:
  Cost threshold() const override { return run_.threshold(); }
  void offer(std::span<const EdgeId> tree, Cost /*cost*/) override { run_.offer_tree(tree); }
  bool outweighs_best(std::span<const EdgeId> edges) const override { return run_.outweighs_best(edges); }

  SearchSpace space() const;
  Node warmed(Node origin, Workspaces& workspaces, Budget& budget);

  const Run run_;
  const ConflictMatrix matrix_;
  const bool proves_;
  const bool zero_half_;
  const std::vector<Cost> ranks_;
  Search search_;
};

}  // namespace stabletree
