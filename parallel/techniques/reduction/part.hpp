#pragma once

#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

/// An independent part of a run's problem, with a board of its own. Only the coordinator uses it, once it is
/// made.
class Part {
 public:
  /// `step` stands for it in the proof, and `tree` marks the edges of the whole's best tree.
  Part(const Run& whole, Problem problem, std::vector<EdgeId> edges, StepId step,
       const std::vector<bool>& tree, std::size_t memory);

  /// Posts what an earlier run had found.
  void resume(SavedPart saved);
  /// The same for the next run.
  OpenPart state() const;

  const std::vector<EdgeId>& edges() const { return edges_; }
  const Run& run() const { return run_; }
  const Incumbent& best() const { return board_.best(); }

  /// The lightest tree of the whole has the best tree here, or a lighter one.
  Cost least() const { return std::min(best().rounded_bound(), best().tree_cost()); }

  /// Whether a short search is likely to close it, sooner than all techniques could start.
  bool is_tiny() const;
  /// That search, for a job, on a draft of a tiny part's run.
  static void search_briefly(const Run& run, Budget& budget);

  /// The next job of its own techniques, which start at the first call.
  std::optional<Job> next(Stage& whole);

 private:
  const std::vector<EdgeId> edges_;
  Options options_;
  Board board_;
  const Run run_;
  std::optional<Keeper> keeper_;
  std::shared_ptr<Plan::Solver> solver_;
};

}  // namespace stabletree
