// ζ, by steps that move all multipliers at once: `ascent --step joint`, `decomposition`, and their share of
// `auto`.
//
// A step maximises the exact MST plus a model of the stable-set half of z, less a proximal term. The model is
// the cache of stable sets while the oracle finishes its calls, the open nodes of its search while it does
// not, and its linear relaxation where there is no search. Models only choose λ. The bound is raised by
// `Evaluation`, as the MST at λ plus what the oracle has proved at the same λ, or by `LinearBound`, whose
// value is at most z at its λ.
#pragma once

#include <memory>

#include "core/dual/bundle.hpp"
#include "core/dual/linear_master.hpp"
#include "parallel/bounds/ascent/race.hpp"
#include "parallel/bounds/linear/linear_bound.hpp"

namespace stabletree {

class JointAscent final : public Bound {
 public:
  /// Stands in for the oracle, to compare it with other solvers: the cheapest stable set under these costs.
  using OutsideOracle = std::function<StableSet(std::span<const Cost>)>;

  /// Starts at the run's first multipliers.
  explicit JointAscent(const Run& run) : JointAscent(run, "ascent") {}

  /// Starts at the λ of the `cuts` bound.
  explicit JointAscent(const std::shared_ptr<LinearBound>& relaxation)
      : JointAscent(relaxation->run(), relaxation->solution()) {
    relaxation_ = relaxation;
  }

  /// The same where the oracle has a search, so that bound is not needed again.
  JointAscent(const Run& run, const LinearSolution& start, OutsideOracle outside = nullptr)
      : JointAscent(run, "decomposition", std::move(outside)) {
    adopt(start);
  }

  /// Goes on from these multipliers if they prove the best bound so far.
  void consider(std::span<const Cost> multipliers, Budget& budget) override;

  /// It returns between two rounds, or two slices of a long oracle call.
  void advance(Budget& budget, Work share) override;
  Cost proved() const override { return proved_; }
  bool converged() const override;

 private:
  JointAscent(const Run& run, const char* phase, OutsideOracle outside = nullptr);

  void step_on_cache(Budget& budget);
  std::vector<Cost> choose_step(Budget& budget);
  void step_on_open_nodes(Budget& budget, Work share);
  void step_on_relaxation(Budget& budget, Work share);
  void adopt(const LinearSolution& solution);
  /// The master's λ for a proximal parameter.
  using Master = std::function<std::vector<Cost>(double proximal, Budget&)>;

  std::unique_ptr<Evaluation> begin_call(std::vector<Cost> multipliers, Cost good_enough);
  void verify(std::span<const Cost> multipliers, Budget& budget);
  void finish_call(Budget& budget);
  double race(double proximal, const Master& master, Budget& budget);
  double model_gain(std::span<const Cost> multipliers);
  Cost spoiling_cost(std::span<const Cost> multipliers, double promised);
  OracleAnswer continue_call(Work work, Budget& budget);
  void learn(const Evaluation& call, const OracleAnswer& answer);
  Cost tolerance() const;
  void count_round();

  const char* const phase_;
  const OutsideOracle outside_;
  RunOracle oracle_;
  std::shared_ptr<LinearBound> relaxation_;  // null until the oracle proves too slow
  Bundle cache_;
  LinearMaster open_master_;
  const double deviation_;
  double proximal_;
  double open_proximal_;
  std::vector<Cost> centre_;
  std::vector<Cost> trial_;  // the last point that was tried
  std::vector<Cost> best_;   // where `proved_` comes from
  Cost proved_ = -infinite_cost / 2;
  Cost ceiling_ = infinite_cost;
  std::uint64_t rounds_ = 0;
  std::unique_ptr<Evaluation> call_;  // the last one
  Work call_work_ = 0;
  Work cache_work_ = 0;       // of all the steps on the cache
  Work allowance_;            // for one call
  bool over_budget_ = false;  // whether the last call used all of it
  bool relaxed_ = false;      // whether the relaxation has given its λ
  std::size_t open_rounds_ = 0;
  std::vector<double> mean_;  // of the open nodes
};

}  // namespace stabletree
