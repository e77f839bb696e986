// Subgradient steps on a core: the edges that a small change of the multipliers can flip.
//
// All other edges keep their side, so they are contracted or deleted, and the multipliers stay in a box in
// which that is about right. As in the volume algorithm (Barahona and Anbil), a trial point is the centre
// plus a multiple of the rows' violation by the average of the recent bases. But the centre follows a little
// at every step: among thousands of independent rows, some always gain and some always lose, so a test of
// the total would tell little. Nothing here is a bound; only a pass over all the edges gives one.
#pragma once

#include <span>
#include <vector>

#include "core/rows/rows.hpp"
#include "core/support/budget.hpp"
#include "core/support/groups.hpp"
#include "core/tree/base_finder.hpp"

namespace stabletree {

/// A cheapest base under the rows' multipliers, seen from each edge.
struct Sensitivity {
  std::span<const Cost> reduced_costs;
  std::span<const Cost> flip_costs;
  std::span<const Fixing> sides;  ///< Free for the core.
};

class CoreSteps {
 public:
  /// `x` is the average base, and no multiplier moves by more than `reach`.
  CoreSteps(const Matroid& matroid, const Sensitivity& sensitivity, const Rows& rows,
            std::span<const double> x, double reach, const Loop& loop);

  /// Takes `count` steps of this length, or as many as the budget allows.
  void run(std::size_t count, double length, Budget& budget);

  /// Writes the new multipliers and the new average.
  void store(Rows& rows, std::span<double> x) const;

  /// The edges and row entries that a step passes over.
  std::size_t size() const { return edges_.size() + members_.size(); }

 private:
  struct Entry {
    std::uint32_t edge;
    std::uint32_t row;
  };
  struct CoreRow {
    double centre;
    double start;
    float violation;  // by the average
    float pace;       // a long row moves many costs, so it moves slowly
    std::uint32_t end;
    std::int32_t limit;
  };

  void add_row(const Sensitivity& sensitivity, const Rows& rows, std::uint32_t index,
               std::span<const std::uint32_t> place);
  std::span<const std::uint32_t> members_of(std::size_t row) const {
    return {members_.data() + (row > 0 ? rows_[row - 1].end : 0), members_.data() + rows_[row].end};
  }
  void step(double length);
  double boxed(const CoreRow& row, double multiplier) const;

  double reach_;
  const Loop& loop_;
  Graph graph_;  // contracted; empty unless the bases are trees
  Matroid matroid_;
  BaseFinder finder_;
  std::vector<EdgeId> edges_;
  std::vector<Cost> start_costs_;
  std::vector<Cost> costs_;
  std::vector<float> average_;
  std::vector<std::uint8_t> chosen_;
  std::vector<CoreRow> rows_;
  std::vector<std::uint32_t> sources_;  // the rows' places among all rows
  std::vector<std::uint32_t> members_;
  Groups<Entry> rows_of_;                                // for each edge of the core
  std::vector<Cost> changes_;                            // of each row's multiplier at the trial point
  std::vector<std::pair<std::uint32_t, double>> jumps_;  // new multipliers of the rows outside the core
};

}  // namespace stabletree
