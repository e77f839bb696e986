#pragma once

#include "parallel/oracle/oracle.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// A run's oracle, which adds its counters to the run on request and when it goes.
class RunOracle : public Oracle {
 public:
  explicit RunOracle(const Run& run);
  RunOracle(const RunOracle&) = delete;
  RunOracle& operator=(const RunOracle&) = delete;
  ~RunOracle() { report(); }

  void report();

 private:
  Board& board_;
  std::uint64_t reported_calls_ = 0;
  std::uint64_t reported_nodes_ = 0;
};

/// Evaluates z at one λ, raising the run's bound as the oracle's rises. Both halves come from the same λ.
class Evaluation {
 public:
  /// `query` gives the cutoff, tolerance and early stop, in terms of the stable-set half.
  Evaluation(const Run& run, Oracle& oracle, std::vector<Cost> multipliers, OracleQuery query = {});

  /// May be called again, until the answer is finished.
  OracleAnswer advance(Budget& budget) { return record(call_.advance(budget)); }

  /// The same for a coordinator that serves several: it hands out the call's jobs, and then asks for this.
  Oracle::Call& call() { return call_; }
  OracleAnswer answer() { return record(call_.answer()); }

  std::span<const Cost> multipliers() const { return multipliers_; }

  std::span<const EdgeId> tree() const { return tree_; }
  Cost tree_half() const { return tree_half_; }

  /// The proved lower bound on z(λ) at the last answer.
  Cost bound() const { return bound_; }
  bool finished() const { return finished_; }
  std::vector<double> open_point() const { return call_.open_point(); }

 private:
  OracleQuery complete(OracleQuery query);
  OracleAnswer record(OracleAnswer answer);

  const Run& run_;
  const std::vector<Cost> multipliers_;
  std::vector<EdgeId> tree_;
  Cost tree_half_ = 0;
  Cost bound_ = -infinite_cost;
  bool finished_ = false;
  Oracle::Call call_;
};

}  // namespace stabletree
