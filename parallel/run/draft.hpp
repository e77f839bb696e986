#pragma once

#include "core/certificate/write/proof_buffer.hpp"
#include "parallel/coordinator/coordinator.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// A run for jobs that follow each other. Each job sees the board as it was when the job was handed out. What
/// it posts and proves reaches the real run when it is committed.
class Draft {
 public:
  explicit Draft(const Run& real)
      : real_(real),
        board_(real.board().draft()),
        records_(real.sink()),
        run_(real.on(board_, records_.sink())) {}

  /// For the jobs.
  const Run& run() const { return run_; }

  /// A reduction that a job has made of `run()`, as a reduction of the real run.
  Run real(const Run& reduced) const { return reduced.on(real_.board(), real_.sink()); }

  void commit() {
    records_.flush();
    real_.board().merge(board_);
  }

  /// `then` follows in the same commit.
  Job job(Work length, std::function<void(Budget&)> evaluate, std::function<void()> then) {
    real_.board().update(board_);
    return {length, std::move(evaluate), [this, then = std::move(then)](Work /*spent*/) {
              commit();
              then();
            }};
  }

 private:
  const Run real_;
  Board board_;
  ProofBuffer records_;
  const Run run_;
};

}  // namespace stabletree
