#pragma once

#include <optional>

#include "parallel/methods/main_search.hpp"
#include "parallel/methods/race.hpp"

namespace stabletree {

/// `solve`, in rounds: a slice of the branch and bound, then one of the heuristics. Between rounds no task
/// runs, and the search's frontier holds every open node.
class Solver {
 public:
  Solver(const Run& run, bool reducing, Budget& budget);

  void play_round(Budget& budget);

  /// After the last round.
  void finish(Budget& budget);

 private:
  void branch(Work work, Budget& budget);

  Root root_;
  Race race_;
  Workspaces workspaces_;
  std::optional<MainSearch> search_;
};

}  // namespace stabletree
