// ζ, by a proximal bundle method. The master and the heuristic choose λ; only `Evaluation` raises the bound,
// by the MST at λ plus what the oracle has proved at the same λ.
#pragma once

#include <memory>
#include <optional>

#include "core/dual/bundle.hpp"
#include "parallel/cuts/linear_bound.hpp"
#include "parallel/oracle/evaluation.hpp"

namespace stabletree {

class Decomposition {
 public:
  /// Stands in for the oracle, to compare it with other solvers: the cheapest stable set under these costs.
  using OutsideOracle = std::function<StableSet(std::span<const Cost>)>;

  /// Starts at the λ of the linear bound, on the same problem.
  explicit Decomposition(const LinearBound& linear, OutsideOracle outside = nullptr);

  /// Evaluates a λ from elsewhere, and goes on from there if it is the best so far.
  void consider(std::span<const Cost> multipliers, Budget& budget);

  /// Works until ζ is reached, which it returns, or the budget ends. May be called again.
  /// It returns early, between two oracle calls, once it has spent `work`.
  bool advance(Budget& budget, Work work = unlimited_work);

  Cost bound() const { return proved_; }
  Bundle& bundle() { return bundle_; }

 private:
  bool converged() const;
  Cost tolerance() const;
  void iterate(Budget& budget);
  void price_heuristically(std::span<const Cost> multipliers, Budget& budget);
  void price_exactly(std::span<const Cost> multipliers, Cost good_enough, Budget& budget);
  void deepen(Budget& budget);
  OracleAnswer evaluate(Evaluation& evaluation, Work work, Budget& budget);

  const Run run_;
  const OutsideOracle outside_;
  RunOracle oracle_;
  Bundle bundle_;
  const std::vector<Cost> start_;
  std::vector<Cost> centre_;
  std::vector<Cost> best_;  // where `proved_` comes from
  const double deviation_;
  double stride_;
  Cost proved_;
  Cost ceiling_ = infinite_cost;
  bool resumed_ = false;  // whether the checkpoint's pool has been taken
  std::uint64_t iterations_ = 0;
  std::uint64_t deepenings_ = 0;
  Work exact_work_ = 0;               // of the last exact call
  Work allowance_;                    // for one exact call
  bool too_dear_ = false;             // whether the last exact call used all of it
  Work bundle_work_ = 0;              // since then
  std::optional<Evaluation> anchor_;  // a long search at the start, for when exact calls are too dear
};

}  // namespace stabletree
