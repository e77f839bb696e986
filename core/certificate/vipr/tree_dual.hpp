// Kruskal's algorithm as a dual solution: multiples of rank rows that, with the size row and the edges' own
// bounds, prove what the best tree gains.
//
// Let a level fall from the greatest gain to the least in that tree. An edge outside the tree must join the
// cycles that it closes by the time that the level passes its gain. Each piece that such cycles hold together
// is a rank row, which the tree meets with equality, and its multiplier is how far the level falls meanwhile.
#pragma once

#include "core/certificate/vipr/fact.hpp"

namespace stabletree::vipr {

struct TreeDual {
  struct Row {
    std::vector<Index> edges;
    Index rank;
    BigInt multiplier;
  };

  BigInt level = 0;  ///< The multiplier of the size row.
  std::vector<Row> rows{};
};

/// Some base must agree with the state.
TreeDual tree_dual(const Instance& instance, const check::State& state, std::span<const BigInt> gains,
                   Bases bases);

}  // namespace stabletree::vipr
