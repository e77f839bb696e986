// Clique inequalities: a stable set holds at most one member of a clique of H.
#pragma once

#include <span>
#include <vector>

#include "core/rows/odd_cycles.hpp"
#include "core/rows/rows.hpp"
#include "core/stable_set/conflict_matrix.hpp"
#include "core/support/simd.hpp"

namespace stabletree {

/// The part of H that the free edges of a subproblem induce. Rows and x use the subproblem's numbers.
struct InducedConflicts {
  const ConflictMatrix& matrix;
  bits::View free;
  std::span<const EdgeId> source;
  std::span<const EdgeId> local;
};

/// On adjacency lists. `members` is an edge and then some of its neighbours, of which it keeps a maximal
/// clique, heaviest first. Returns its x, and adds the steps taken.
double grow_clique(const ConflictGraph& conflicts, std::span<const double> x, std::vector<EdgeId>& members,
                   std::size_t& steps);

/// Adds common neighbours to a clique until there is none.
void complete_clique(const ConflictGraph& conflicts, std::vector<EdgeId>& clique, std::size_t& steps);

/// Tries the large cliques. Then each conflict that carries enough of x grows to a maximal clique, heaviest
/// neighbour first.
class CliqueSeparator {
 public:
  explicit CliqueSeparator(Simd simd) : simd_(simd) {}

  /// Finds the conflicts between edges that `x` uses. The other calls work on them.
  void scan(const InducedConflicts& conflicts, std::span<const double> x);

  /// The edge with the larger x comes first.
  std::span<const Pair> pairs() const { return pairs_; }

  /// Adds up to `most` new cliques violated by more than `violation`, the worst first. A violated pair is
  /// never missed. Returns the steps taken.
  std::size_t separate(const InducedConflicts& conflicts, std::span<const double> x, double violation,
                       std::size_t most, Rows& rows);

 private:
  struct Found {
    double weight;
    std::uint32_t begin;
    std::uint32_t size;
  };

  std::size_t try_large_cliques(const InducedConflicts& conflicts, std::span<const double> x,
                                double violation);
  double grow(const InducedConflicts& conflicts, std::span<const double> x, double heaviest);

  Simd simd_;
  bits::Set support_;
  bits::Set candidates_;
  std::vector<Pair> pairs_;
  std::vector<Found> found_;
  std::vector<EdgeId> members_;
  std::vector<bool> settled_;  // for each large clique: whether no other is to grow from its pairs
};

}  // namespace stabletree
