#include "parallel/search/tree_search.hpp"

#include "parallel/machine/options.hpp"

namespace stabletree {

TreeSearch::TreeSearch(Run run, Workspaces& workspaces, bool raise_bound, Budget& budget, Node origin,
                       bool zero_half)
    : run_(std::move(run)),
      matrix_(run_.problem().conflicts),
      proves_(raise_bound),
      zero_half_(zero_half),
      ranks_(run_.ranks()),
      search_(space(), warmed(std::move(origin), workspaces, budget), *this, workspaces,
              memory_allowance(run_.options()), [this](Cost bound) {
                if (proves_)
                  run_.raise_bound(bound > threshold() ? round_up(bound, run_.problem().unit) : bound);
              }) {
  search_.frontier().push(root_node(search_.space()));
}

SearchSpace TreeSearch::space() const {
  const Problem& problem = run_.problem();
  return {&matrix_,
          problem.weights,
          problem.tree_size(),
          &problem.graph,
          proves_ ? run_.proof() : Proof(),
          &problem,
          zero_half_,
          ranks_};
}

Node TreeSearch::warmed(Node origin, Workspaces& workspaces, Budget& budget) {
  if (origin.warm.empty()) workspaces.lease()->expander.warm_up(space(), origin, *this, budget);
  return origin;
}

}  // namespace stabletree
