#pragma once

#include <optional>

#include "parallel/bounds/sdp/semidefinite_bound.hpp"
#include "parallel/strategy/root.hpp"

namespace stabletree {

/// Decides how much of the work the semidefinite bound gets, beside the main one: the search or the
/// decomposition. It enters where conflicts are dense and gets a small share on trial. It gets most while it
/// is ahead of where the main bound would be with all the work.
class SemidefiniteShare {
 public:
  /// With `branching`, a semidefinite bound that has slowed down in the lead offers to take the search over.
  explicit SemidefiniteShare(bool branching = true) : branching_(branching) {}

  /// The semidefinite bound's part of `slice`, for `advance` to spend. `main` is the main bound.
  Work allot(const Root& root, Cost main, Work slice, const Budget& budget);
  void advance(Root& root, Work work, Budget& budget);

  /// Moves the root to a smaller problem if the semidefinite bound fixes this share of its edges, and says
  /// so.
  bool shrink(Root& root, double least_share, Budget& budget);

  /// Whether the semidefinite bound can add nothing more.
  bool over(const Root& root) const;

  /// The root of a semidefinite search, once, when that should replace the linear one.
  std::optional<Node> take_search(const Root& root);

  /// Its λ, once, when it has converged.
  std::optional<std::vector<Cost>> take_multipliers(const Root& root);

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

  /// Its course on one problem.
  struct Attempt {
    explicit Attempt(Run problem_run) : run(std::move(problem_run)) {}

    Run run;
    std::optional<SemidefiniteBound> sdp;
    Record own;
    Record main;
    Work main_turn = 0;
    bool fresh = false;  // whether `sdp` has moved since the last `shrink`
    bool handed_over = false;
  };

  double share() const;
  bool leads(double extra_gain) const;
  bool gains_less(double share, std::size_t least_iterations) const;

  bool branching_;
  std::vector<Cost> hint_;  // a copy, since the main bound may move the linear one meanwhile
  std::optional<Attempt> attempt_;
};

}  // namespace stabletree
