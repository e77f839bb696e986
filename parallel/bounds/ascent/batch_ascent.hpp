// The dual ascent with many steps a round.
//
// With the conflicts priced, the stable-set half of z(λ) is at least the k cheapest reduced costs less the
// penalty. That bound plus the MST is what rises and what is reported, computed afresh for each λ.
//
// Take the edges that the tree has and the set lacks. Moving cost from the set's side to the tree's, by at
// most both flip costs, keeps the tree and the set optimal even if all those edges do it at once: each is
// compared only with edges that do not move. So their gains add up. The same holds the other way round, and
// rounds take the two kinds in turn.
#pragma once

#include <vector>

#include "core/linear/subgradient/relax_and_cut.hpp"
#include "parallel/bounds/bound.hpp"

namespace stabletree {

class BatchAscent final : public Bound {
 public:
  explicit BatchAscent(Run run);

  void advance(Budget& budget, Work share) override;
  Cost proved() const override { return best_.bound; }
  bool converged() const override { return converged_; }
  void finish(Budget& budget) override;

 private:
  bool going(Budget& budget) const { return best_.bound < run_.cutoff() && !budget.poll(); }
  Cost part_of_bound(double part) const;
  void solve_tree();
  void report();
  void step(Fixing side, Budget& budget);

  const Problem& problem_;
  std::vector<Cost> multipliers_;
  RelaxAndCut sets_;
  Kruskal kruskal_;
  std::vector<Cost> tree_costs_;
  Cost tree_half_ = 0;
  std::uint64_t steps_ = 0;
  BestPricing best_;
  std::vector<Cost> best_multipliers_;
  bool converged_ = false;
};

}  // namespace stabletree
