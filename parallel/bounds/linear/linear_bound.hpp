// The bounds `lp` and `cuts`: the search for multipliers of the conflict rows (priced_bound.hpp).
#pragma once

#include <optional>

#include "core/linear/parent_program.hpp"
#include "core/linear/subgradient/relax_and_cut.hpp"
#include "core/search/cutting_plane_search.hpp"
#include "parallel/bounds/bound.hpp"
#include "parallel/bounds/linear/priced_bound.hpp"

namespace stabletree {

/// What other techniques start from.
struct LinearSolution {
  Cost bound = 0;
  std::vector<Cost> reduced_costs;
  Rows rows{};              ///< Only where {0,½}-cuts may follow.
  std::vector<double> x{};  ///< Only from a linear program.
  /// Its state as the origin of a search for trees, and for stable sets under its λ. May be empty.
  Node tree_origin{};
  Node set_origin{};
};

class LinearBound final : public Bound {
 public:
  /// Relative gaps between the bound and the relaxation's value, for `tighten`.
  static constexpr double coarse = 1e-2;
  static constexpr double rough = 2e-3;
  static constexpr double fine = 1e-5;
  static constexpr double exact = 1e-7;

  /// With {0,½}-cuts it uses the linear program on any route, which starts from `start` if that is set.
  /// A round of that program is dropped if `life` is cut short.
  LinearBound(Run run, RowFamily family, const LinearSolution* start = nullptr, Budget* life = nullptr);

  /// Goes on towards the relaxation's value itself.
  void advance(Budget& budget, Work share) override;
  Cost proved() const override { return priced_.best().bound; }
  bool converged() const override { return converged_; }

  /// Raises the bound until it is within `tolerance` of the relaxation's value, and says whether it got there
  /// before the budget ended or it had spent `share`.
  bool tighten(double tolerance, Budget& budget, Work share = unlimited_work);

  /// On the route without the linear program: takes more steps of the parent program, which is the quickest
  /// way to a first bound there. Says whether they still gained.
  bool open(Budget& budget);

  /// Null unless `open` has been called, the program suits the graph, and relax-and-cut has not taken over.
  const ParentProgram* parents() const { return parents_ ? &*parents_ : nullptr; }

  /// Null until `tighten` has been called on that route.
  const RelaxAndCut* relaxation() const { return relaxation_ ? &*relaxation_ : nullptr; }

  std::span<const Cost> reduced_costs() const { return priced_.reduced_costs(); }
  LinearSolution solution() const;
  /// The cost of the linear program's solution after the last round; 0 without the program.
  double objective() const { return objective_; }

  Run fix_edges(double least_share, Budget& budget) const { return priced_.fix_edges(least_share, budget); }

 private:
  void evaluate();
  void start_relaxation(Budget& budget);

  const char* phase() const {
    return family_ == RowFamily::pairs ? "lp" : family_ == RowFamily::zero_half ? "zero-half cuts" : "cuts";
  }

  const RowFamily family_;
  std::optional<CuttingPlaneSearch> program_;  // one of these two finds the multipliers
  std::optional<RelaxAndCut> relaxation_;
  std::optional<ParentProgram> parents_;
  PricedBound priced_;
  Magnitude magnitude_;
  double objective_ = 0;
  bool opened_ = false;  // whether the parent program has done what it can
  bool converged_ = false;
};

}  // namespace stabletree
