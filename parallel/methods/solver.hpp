#pragma once

#include <optional>

#include "parallel/methods/race.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree {

/// `solve`, in rounds: a slice of the branch and bound, then one of the heuristics. Between rounds no task
/// runs, and the search's frontier holds every open node.
class Solver {
 public:
  Solver(const Run& run, bool reducing, Budget& budget);

  void play_round(Budget& budget);

  /// Null until the first round, after a restart, and for a problem too large to search.
  TreeSearch* search() { return search_ ? &*search_ : nullptr; }

 private:
  void branch(Work work, Budget& budget);

  Root root_;
  Race race_;
  Workspaces workspaces_;
  std::optional<TreeSearch> search_;
};

}  // namespace stabletree
