#pragma once

#include <memory>

#include "parallel/bounds/linear/linear_bound.hpp"
#include "parallel/checkpoint/checkpointer.hpp"
#include "parallel/cluster/leader.hpp"
#include "parallel/coordinator/technique.hpp"

namespace stabletree {

/// How the search of `solve` reaches beyond its process. Each is null if it does not.
struct Links {
  Checkpointer* checkpointer = nullptr;
  Cluster* cluster = nullptr;
};

/// What a run asks of its techniques.
struct Plan {
  using Jobs = std::function<std::optional<Job>()>;

  bool solving = false;   ///< It is `solve`, and not `auto`.
  bool reducing = false;  ///< Edges may be fixed.
  Links links{};
  bool tight = false;  ///< Whether probing pays, so that the first stage is to do that.
  /// The jobs that solve an independent part.
  Jobs (*solve_part)(const Run& part, Budget& budget) = nullptr;
};

/// The problem that the techniques work on, until presolve has a much smaller one, and what they hand each
/// other. Only the coordinator uses it. A job takes copies of the pointers, whose objects never change.
struct Stage {
  Stage(Run given, const Plan& asked, bool is_first, Budget& budget)
      : run(std::move(given)),
        route(run.route()),
        plan(asked),
        first(is_first),
        life(budget, unlimited_work) {}

  /// Whether it only presolves: it is the first of a tight problem, or has no conflict.
  bool presolving() const {
    return plan.reducing && allows("presolve") &&
           ((first && plan.tight) || run.problem().conflicts.conflict_count() == 0);
  }

  /// Whether some spanning tree has been met that holds hardly any conflict.
  bool near_a_tree() const { return run.board().best().nearest_conflicts() <= 2; }

  bool allows(std::string_view technique) const {
    return std::ranges::find(run.options().disable, technique) == run.options().disable.end();
  }

  /// Whether the search is to wait for the {0,½}-cuts: those of the stage before will pay again, and a
  /// resumed search must not start twice.
  bool search_waits() const {
    const Checkpointer* const checkpointer = plan.links.checkpointer;
    const bool resuming = checkpointer != nullptr && checkpointer->waiting_run();
    return cutting && (resuming || (!inherited_cuts.warm.empty() && !with_cuts));
  }

  const Run run;
  const Route route;
  const Plan plan;
  const bool first;
  Budget life;    ///< Its jobs are cut short with this.
  Work work = 0;  ///< Of those that were committed.

  std::shared_ptr<const LinearSolution> linear;     ///< From `cuts`, once that is roughly solved.
  std::shared_ptr<const LinearSolution> with_cuts;  ///< From {0,½}-cuts, once they have paid.
  Node inherited_cuts;                              ///< Those of the stage before, as a warm start; or empty.
  bool opening = false;                             ///< Whether the parent program is at work,
  bool tightening = false;                          ///< `cuts` at all,
  bool cutting = false;                             ///< and the {0,½}-cuts.
  std::shared_ptr<const std::vector<Cost>> costs;   ///< The latest that suggest a light tree.
  std::shared_ptr<ParentProgram> parents;           ///< Waits for the one job that rounds it.
  std::shared_ptr<const RelaxAndCut> relaxation;    ///< To dive from.

  const Technique* search = nullptr;
  bool better_cuts = false;               ///< Whether it should start again from `with_cuts`.
  std::optional<Node> semidefinite_root;  ///< For the search to go on from.
  std::vector<Cost> multipliers;          ///< For joint steps to consider.

  bool may_split = false;           ///< Whether it is still to be seen if the problem has independent parts.
  const Technique* only = nullptr;  ///< If it has, the one technique that gets jobs.
  std::optional<Run> reduced;       ///< Waits for presolve.
  struct Successor {
    Run run;
    Node cuts{};
  };
  std::optional<Successor> successor;
};

}  // namespace stabletree
