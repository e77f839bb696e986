#pragma once

#include <span>
#include <vector>

#include "core/rows/odd_cycles.hpp"
#include "core/search/subproblem.hpp"

namespace stabletree {

/// What strong branching has shown about each edge of a search space, against the estimate of `Branching`.
class PseudoCosts {
 public:
  struct Lesson {
    EdgeId edge;
    float merit;  ///< Relative to the other candidates of its node.
  };

  float operator[](EdgeId edge) const { return factors_.empty() ? 1 : factors_[edge]; }
  void learn(std::span<const Lesson> lessons, std::size_t edge_count);

 private:
  std::vector<float> factors_;
};

/// Proposes the edges that strong branching tries, and tells what they gained.
///
/// Fixing an edge out removes its own x, and fixing it in removes its neighbours'. Either costs more the
/// higher the multipliers on those edges. A pseudo-cost corrects that estimate, edge by edge.
class Branching {
 public:
  /// The `count` most promising edges, or all if there are fewer. `pairs` are the conflicts that x uses.
  std::span<const EdgeId> candidates(const Subproblem& subproblem, std::span<const Pair> pairs,
                                     const PseudoCosts& pseudo_costs, std::size_t count);

  /// `merits` says how good each of the last candidates turned out to be, on any positive scale.
  void judge(const Subproblem& subproblem, std::span<const double> merits,
             std::vector<PseudoCosts::Lesson>& lessons) const;

 private:
  void weigh(const LinearProgram& program, std::span<const Pair> pairs);

  std::vector<double> load_;
  std::vector<double> displaced_;
  std::vector<double> scores_;
  std::vector<EdgeId> best_;
};

}  // namespace stabletree
