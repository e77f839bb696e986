// Tasks evaluate, and the coordinator commits.
//
// There is a number of workers. Whenever one is free, the coordinator asks for a job and hands it out. Jobs
// are committed as they end, or in a deterministic run in the order of the times at which they declared that
// they would end. The clock then has no say in what any job sees, so two threads can make the run of
// sixty-four.
//
// The coordinator is no thread of its own: the thread that ends a job takes the turn, under one lock. A
// thread that then finds no job goes back to oneTBB, so none blocks, and a job may hold loops and
// coordinators itself.
#pragma once

#include <functional>
#include <optional>

#include "core/support/budget.hpp"
#include "parallel/machine/platform.hpp"

namespace stabletree {

struct Job {
  /// The work that it expects to count. A deterministic run waits for a job that takes much longer.
  Work length = 1;
  /// Runs on any thread. It reads only what never changes or was copied for it, and writes only what is its
  /// own.
  std::function<void(Budget&)> evaluate = nullptr;
  /// Runs in the coordinator's turn, with the work that was counted, and should be brief. Once the run's
  /// budget is fulfilled, nothing more is committed.
  std::function<void(Work)> commit = nullptr;
  /// The speed-up that its loops would give it on any number of cores.
  double parallelism = 1;
  /// Whether it gets the cores that it can use at the expense of the other jobs, and helps none of them.
  bool urgent = false;
  Budget* scope = nullptr;     ///< It is cut short with this, if set, which must lie within the run's budget.
  BusyMeter* meter = nullptr;  ///< By default that of the coordinator's caller.
};

/// Runs jobs on the current arena until the budget ends, or `next` has none while none is under way. `next`
/// is called in the coordinator's turn.
void coordinate(const Platform& platform, Budget& budget, const std::function<std::optional<Job>()>& next);

/// Does this at once, or in a coordinator's turn as soon as that is over.
void outside_turn(std::function<void()> action);

}  // namespace stabletree
