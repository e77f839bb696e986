// The bounds `lp` and `cuts`: an MST under costs that price the conflict rows, less the rows' penalty.
// Any multipliers give a valid bound (core/linear/pricing.hpp), so how they are found matters to speed only.
#pragma once

#include <memory>

#include "core/model/budget.hpp"
#include "core/search/subproblem.hpp"
#include "core/tree/kruskal.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

enum class RowFamily : std::uint8_t { pairs, cliques_and_cycles };

/// A way to improve multipliers on conflict rows.
class MultiplierSearch {
 public:
  struct Round {
    Work work;
    double ceiling;  ///< An estimate of the relaxation's value from above, good to `error`.
    double error;    ///< How far the primal solution behind it is from feasible.
  };

  virtual ~MultiplierSearch() = default;
  virtual Round improve(Budget& budget) = 0;
  virtual const Rows& rows() const = 0;

  /// Its state as the origin of a search for trees, or for stable sets under its λ. May be empty.
  virtual Node warm_start(bool /*trees*/) const { return {}; }
};

class RelaxAndCut;

class LinearBound {
 public:
  /// Relative gaps between the bound and the relaxation's value, for `advance`.
  static constexpr double rough = 2e-3;
  static constexpr double fine = 1e-5;
  static constexpr double exact = 1e-7;

  LinearBound(Run run, RowFamily family);

  /// Raises the run's bound until it is within `tolerance` of the relaxation's value, and says whether it got
  /// there before the budget ended. May be called again.
  bool advance(Budget& budget, double tolerance);

  /// The search behind a large problem's bound; null for a small one.
  RelaxAndCut* relaxation() { return relaxation_; }

  const Run& run() const { return run_; }
  Cost bound() const { return bound_; }

  /// The tree's costs at the best bound.
  std::span<const Cost> reduced_costs() const { return best_.reduced_costs; }

  /// The λ that leaves those costs to the tree. Its z is at least `bound()`.
  std::vector<Cost> multipliers() const;

  Node warm_start(bool trees) const { return search_->warm_start(trees); }

  /// The run with the edges fixed that the reduced costs decide, if they are at least this share.
  Run fix_edges(double least_share, Budget& budget) const;

 private:
  void evaluate();
  void keep(const Pricing& pricing, Cost bound, std::span<const EdgeId> tree);

  Run run_;
  std::unique_ptr<MultiplierSearch> search_;
  RelaxAndCut* relaxation_ = nullptr;
  Kruskal kruskal_;
  Pricing pricing_;
  Pricing best_;
  Rows best_rows_;
  Cost bound_ = -infinite_cost;
};

}  // namespace stabletree
