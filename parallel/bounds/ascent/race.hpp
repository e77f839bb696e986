// Several steps, verified at once under one coordinator.
//
// One oracle call cannot keep many cores busy: it starts with a single node, and ends with a few long paths.
// So while it runs, the master proposes the next step as a job of its own, and a call begins on that too. The
// first call that still matters gets every job that it can use, and the others only the idle cores.
#pragma once

#include <memory>

#include "parallel/oracle/evaluation.hpp"

namespace stabletree {

struct Race {
  /// Proposes a step's multipliers. It runs beside the calls, for one step at a time.
  std::function<std::vector<Cost>(std::size_t step, Budget&)> propose;
  /// Begins the call at those, in the coordinator's turn, while `propose` is not running.
  std::function<std::unique_ptr<Evaluation>(std::vector<Cost>)> begin;
  std::size_t most_steps;
  Work allowance;  ///< For each call.

  /// Returns the calls in the order of their steps, from the `first`. It proposes no more once all have
  /// ended.
  std::vector<std::unique_ptr<Evaluation>> run(std::unique_ptr<Evaluation> first, const Platform& platform,
                                               Budget& budget) const;
};

}  // namespace stabletree
