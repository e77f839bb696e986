#pragma once

#include <optional>

#include "parallel/methods/root.hpp"
#include "parallel/methods/semidefinite_tree.hpp"

namespace stabletree {

/// Decides how much of the work the semidefinite bound gets, beside a rival: the search or the decomposition.
/// It enters where conflicts are dense and gets a small share on trial. It gets most while it is ahead of
/// where the rival would be with all the work.
class Race {
 public:
  /// With `branching`, a semidefinite bound that has settled in the lead goes on by branching.
  explicit Race(bool branching = true) : branching_(branching) {}

  /// Gives the semidefinite bound its part of `slice`, and returns that part. `rival` is the rival's bound.
  Work play(Root& root, Cost rival, Work slice, Budget& budget);

  /// Moves the root to a smaller problem if the semidefinite bound fixes this share of its edges, and says
  /// so.
  bool shrink(Root& root, double least_share, Budget& budget);

  /// Whether the semidefinite bound can add nothing more.
  bool over(const Root& root) const;

  /// Its λ, once, when it has converged.
  std::optional<std::vector<Cost>> take_multipliers();

 private:
  /// A bound by the work spent on it.
  class Record {
   public:
    void add(Work work, Cost bound) { points_.emplace_back(this->work() + work, bound); }
    bool empty() const { return points_.empty(); }
    Work work() const { return empty() ? 0 : points_.back().first; }
    Cost bound() const { return points_.back().second; }

    /// What the work after this share of it has gained.
    double gain_since(double share) const;

   private:
    std::vector<std::pair<Work, Cost>> points_;
  };

  /// The race on one problem.
  struct Heat {
    explicit Heat(Run problem_run) : run(std::move(problem_run)) {}

    Run run;
    std::optional<SemidefiniteBound> sdp;
    std::optional<SemidefiniteTree> tree;
    Record own;
    Record rival;
    Work rival_turn = 0;
    bool fresh = false;  // whether `sdp` has moved since the last `shrink`
    bool handed_over = false;
  };

  double share() const;
  bool leads(double extra_gain) const;
  bool settled() const;
  void advance(Root& root, Work work, Budget& budget);

  bool branching_;
  std::optional<Heat> heat_;
};

}  // namespace stabletree
