#pragma once

#include "parallel/bounds/branching/branch_and_bound.hpp"
#include "parallel/bounds/branching/parts.hpp"
#include "parallel/strategy/semidefinite_share.hpp"

namespace stabletree {

/// `auto` and `solve` at every size, in rounds of growing length. A round shares its work between the main
/// bound, the semidefinite bound and the heuristics, and starts again on a smaller problem if it can. The
/// main bound is the branch and bound for `solve` and the decomposition for `auto`; beyond the search's size
/// it is `cuts`. It has a head start on the {0,½}-cuts, and starts again with them if they pay. `solve`
/// splits the problem into independent parts if it can. Between rounds no task runs.
class Portfolio final : public Bound {
 public:
  /// It is `solve` if there are `links`. It fixes edges by reduced costs if `reducing`.
  Portfolio(const Run& run, bool reducing, std::optional<Links> links, Budget& budget);

  void advance(Budget& budget, Work share) override;
  Cost proved() const override { return run_.bound(); }
  bool converged() const override;
  void finish(Budget& budget) override;

 private:
  void run_round(Budget& budget);
  bool split(Budget& budget);
  void parts_round(Budget& budget);
  bool cuts_are_due() const;
  void cutting_round(ZeroHalfBound& cuts, Budget& budget);
  double heuristic_share() const;
  void improve_tree(Work slice, Budget& budget);
  Work slice(const Budget& budget) const;
  void start_search(std::optional<Node> root, Budget& budget);
  void restart();
  void share_round(bool fresh, Budget& budget);
  void start_main(Budget& budget);

  const std::optional<Links> links_;
  Root root_;
  SemidefiniteShare semidefinite_;
  std::unique_ptr<Parts> parts_;
  bool split_tried_ = false;  // on the root's problem
  bool semidefinite_search_ = false;
  std::optional<Work> tie_deadline_;
  Work main_work_ = 0;
  Cost last_cutoff_ = infinite_cost;
  Work improved_at_ = 0;  // the work spent when it last fell
  bool given_up_ = false;
  std::shared_ptr<Bound> main_;  // null until it is needed on the root's problem
};

}  // namespace stabletree
