#pragma once

#include "core/stable_set/conflict_matrix.hpp"

namespace stabletree {

/// The numbers of edges at which the methods change. Tests lower them, to meet brute force.
struct SizeLimits {
  /// Beyond it relax-and-cut gets further than the linear program with the same work.
  std::size_t most_small_edges = 2'000;

  /// Beyond it there is no bit matrix, and so no branch and bound.
  std::size_t most_searched_edges = ConflictMatrix::most_edges;

  bool large(std::size_t edge_count) const { return edge_count > most_small_edges; }
  bool searchable(std::size_t edge_count) const { return edge_count <= most_searched_edges; }
};

/// How many of the arena's threads may each hold a heuristic's copy of this problem.
std::size_t heuristic_task_count(const ConflictGraph& conflicts);

}  // namespace stabletree
