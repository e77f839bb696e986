#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/model/types.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// H as sorted adjacency lists, in O(edges + conflicts) memory.
class ConflictGraph {
 public:
  ConflictGraph() = default;

  /// Repeated pairs count once, and an edge paired with itself is skipped.
  ConflictGraph(std::size_t edge_count, std::span<const Conflict> conflicts);

  std::size_t edge_count() const { return start_.size() - 1; }
  std::size_t conflict_count() const { return neighbours_.size() / 2; }
  Ids<EdgeId> edges() const { return Ids<EdgeId>(edge_count()); }

  std::span<const EdgeId> neighbours(EdgeId edge) const {
    return {neighbours_.data() + start_[edge], neighbours_.data() + start_[edge + 1]};
  }

  bool adjacent(EdgeId a, EdgeId b) const {
    const auto list = neighbours(a);
    return std::binary_search(list.begin(), list.end(), b);
  }

  bool is_stable(std::span<const EdgeId> edges) const;

 private:
  std::vector<std::uint32_t> start_{0};
  std::vector<EdgeId> neighbours_;
};

}  // namespace stabletree
