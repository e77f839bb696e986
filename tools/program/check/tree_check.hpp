// Verifies a tree from the instance alone. It shares only the reader with the solver, on purpose.
#pragma once

#include <string>
#include <vector>

#include "core/io/bytes/source.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::cli {

struct CheckedTree {
  std::string fault;                 ///< File, line and cause. Empty for a conflict-free spanning tree.
  std::vector<std::uint32_t> edges;  ///< Positions in the instance's edge list.
};

/// Reads a solution file and judges it. Throws `Error` if it is not a list of edges at all.
CheckedTree check_tree(const Instance& instance, const Source& solution);

}  // namespace stabletree::cli
