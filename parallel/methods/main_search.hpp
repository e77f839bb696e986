#pragma once

#include <optional>

#include "parallel/checkpoint/checkpointer.hpp"
#include "parallel/cluster/leader.hpp"

namespace stabletree {

/// The branch and bound of `solve`, which reaches beyond one process: to the run's checkpoint, and to the
/// other ranks of its job.
class MainSearch {
 public:
  /// If the checkpoint holds a search that nobody has taken, goes on with that one, in its own reduction.
  /// `origin` is a warm start for `run`'s problem, or empty.
  MainSearch(const Run& run, const Node& origin, Workspaces& workspaces, Budget& budget);
  MainSearch(const MainSearch&) = delete;
  MainSearch& operator=(const MainSearch&) = delete;

  /// The search's own bound, in the costs of `run`'s problem.
  Cost bound(const Run& run);

  /// Searches for about `work`, and then saves if that is due.
  void advance(Work work, Budget& budget);

  /// For the end of the run: gathers what the other ranks have found, and saves.
  void finish(Budget& budget);

 private:
  struct Start {
    Run run;
    Node origin;
    std::optional<std::vector<Node>> nodes;  ///< Unset: the root.
  };

  static Start start_of(const Run& run, const Node& origin);

  MainSearch(Start start, Workspaces& workspaces, Budget& budget);

  void save();

  TreeSearch own_;
  std::optional<Leader> leader_;
};

}  // namespace stabletree
