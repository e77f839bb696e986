// The branch and bound for trees. Every tree lighter than the best lies in an open node of some rank, so the
// least of their bounds holds for all.
#pragma once

#include "parallel/run/draft.hpp"
#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

/// It starts from the plain linear bound, and starts again if {0,½}-cuts have paid or the semidefinite bound
/// hands it a root. If the checkpoint holds a search that nobody has taken, it goes on with that, in its own
/// reduction.
class BranchAndBound final : public Technique {
 public:
  explicit BranchAndBound(Stage& stage);

  std::optional<Job> next(Work length) override;
  std::string_view phase() const override { return semidefinite_ ? "sdp branching" : "search"; }
  Claim claim() const override { return {Claim::main}; }
  std::optional<Cost> proved() const override;
  bool pending() const override { return true; }

  std::optional<OpenNodes> open_nodes() const override;
  /// Gathers what the other ranks have found, and saves.
  void finish() override;

 private:
  bool wants_to_start() const;
  Job start();
  void save();

  Stage& stage_;
  Keeper* const keeper_;
  std::shared_ptr<TreeSearch> own_;  // its jobs hold it too
  std::optional<Leader> leader_;
  bool starting_ = false;
  bool semidefinite_ = false;
};

/// Null where it does not suit the problem.
std::unique_ptr<Technique> start_search(Stage& stage);

}  // namespace stabletree
