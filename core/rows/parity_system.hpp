#pragma once

#include <vector>

#include "core/rows/rows.hpp"
#include "core/support/groups.hpp"
#include "core/support/random.hpp"

namespace stabletree {

/// The rows that x nearly meets, modulo 2. Each edge is measured from its nearer bound, so only fractional
/// ones remain. A set of rows gives a violated {0,½}-cut if its limits have an odd sum, and its slacks and
/// the distances of the edges that it holds an odd number of times add to less than 1.
class ParitySystem {
 public:
  ParitySystem(const Rows& rows, std::span<const double> x);

  std::size_t size() const { return equations_.size(); }

  /// Such sets among `count` rows around a random one, as positions in the given rows. It is Gaussian
  /// elimination with the heaviest columns first (Koster, Zymolka and Kutschka).
  std::vector<std::vector<std::uint32_t>> odd_sets(std::size_t count, double most_weight,
                                                   Random& random) const;

 private:
  struct Equation {
    std::uint32_t row;
    float slack;
    bool odd;
    std::vector<EdgeId> edges;
  };

  std::vector<std::uint32_t> neighbourhood(std::size_t count, Random& random) const;

  std::span<const double> x_;
  std::vector<Equation> equations_;
  Groups<std::uint32_t> equations_of_;  // for each edge
};

}  // namespace stabletree
