// Each drops one kind of constraint, conflicts or cycles, so its optimum bounds every conflict-free tree.
#pragma once

#include "parallel/bounds/bound.hpp"
#include "parallel/oracle/evaluation.hpp"

namespace stabletree {

/// z(0), the minimum spanning tree.
class MstBound final : public Bound {
 public:
  using Bound::Bound;

  void advance(Budget& /*budget*/, Work /*share*/) override {
    const auto scope = run_.board().enter("mst");
    BaseFinder finder(run_.loop());
    value_ = finder.solve({&run_.problem().graph, run_.problem().tree_size()}, run_.problem().weights);
    std::vector<Cost> none;
    resize_in_parallel(run_.loop(), none, run_.problem().edge_count());
    run_.offer_multipliers(std::move(none), *value_);
    run_.offer_tree(finder.base());
  }
  Cost proved() const override { return value_.value_or(0); }
  bool converged() const override { return value_.has_value(); }

 private:
  std::optional<Cost> value_;
};

/// z(w), the cheapest stable set.
class KstabBound final : public Bound {
 public:
  using Bound::Bound;

  void advance(Budget& budget, Work share) override {
    const auto scope = run_.board().enter("kstab");
    Budget part(budget, share);
    evaluation_.advance(part);
  }
  Cost proved() const override { return evaluation_.bound(); }
  bool converged() const override { return evaluation_.finished(); }

 private:
  RunOracle oracle_{run_};
  Evaluation evaluation_{run_, oracle_, run_.problem().weights};
};

}  // namespace stabletree
