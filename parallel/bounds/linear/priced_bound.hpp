// An MST under costs that price some rows, less the rows' penalty. Any multipliers give a valid bound
// (core/rows/pricing.hpp), so how they are found matters to speed only.
#pragma once

#include "core/rows/pricing.hpp"
#include "core/support/budget.hpp"
#include "core/tree/base_finder.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// The λ that leaves these costs to the tree. Its z is at least their bound.
std::vector<Cost> multipliers_for(const Run& run, std::span<const Cost> reduced_costs);

/// The best of the multipliers that were proposed, with their proof.
class PricedBound {
 public:
  explicit PricedBound(Run run) : run_(std::move(run)), finder_(run_.loop()) {}

  /// Keeps the rows' multipliers if their bound is the best.
  void try_rows(Rows rows);
  /// The same for rows whose bound is known.
  void offer(Cost bound, const Rows& rows, const Pricing& pricing);

  /// Writes the proof of the best bound, and offers its multipliers.
  void publish();

  const BestPricing& best() const { return best_; }
  /// The tree's costs at the best bound.
  std::span<const Cost> reduced_costs() const {
    return best_.pricing.reduced_costs.empty() ? run_.problem().weights : best_.pricing.reduced_costs;
  }

  /// The run with the edges fixed that the reduced costs decide, if they are at least this share.
  Run fix_edges(double least_share, Budget& budget) const;

 private:
  const Run run_;
  BaseFinder finder_;
  BestPricing best_;
  Cost published_ = -infinite_cost;
};

}  // namespace stabletree
