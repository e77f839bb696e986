#include "core/model/conflict_graph.hpp"

#include <numeric>

#include "core/model/cache.hpp"

namespace stabletree {

ConflictGraph::ConflictGraph(std::size_t edge_count, std::span<const Conflict> conflicts) {
  std::vector<std::uint32_t> end(edge_count + 1, 0);
  for (const auto [a, b] : conflicts) {
    if (a == b) continue;
    ++end[a + 1];
    ++end[b + 1];
  }
  std::partial_sum(end.begin(), end.end(), end.begin());
  resize_huge(neighbours_, end.back());
  for (std::size_t i = 0; i < conflicts.size(); ++i) {
    if (i + 2 * lookahead < conflicts.size()) {  // The first edges mostly come in order.
      __builtin_prefetch(&end[conflicts[i + 2 * lookahead].second]);
      __builtin_prefetch(neighbours_.data() + end[conflicts[i + lookahead].second]);
    }
    const auto [a, b] = conflicts[i];
    if (a == b) continue;
    neighbours_[end[a]++] = EdgeId{b};
    neighbours_[end[b]++] = EdgeId{a};
  }

  start_.reserve(edge_count + 1);
  std::uint32_t kept = 0;
  for (std::size_t edge = 0, begin = 0; edge < edge_count; begin = end[edge++]) {
    std::sort(neighbours_.data() + begin, neighbours_.data() + end[edge]);
    for (std::size_t i = begin; i < end[edge]; ++i) {
      if (kept == start_.back() || neighbours_[kept - 1] != neighbours_[i])
        neighbours_[kept++] = neighbours_[i];
    }
    start_.push_back(kept);
  }
  neighbours_.resize(kept);
}

bool ConflictGraph::is_stable(std::span<const EdgeId> edges) const {
  std::vector<bool> blocked(edge_count());
  for (const EdgeId edge : edges) {
    if (blocked[edge]) return false;
    blocked[edge] = true;
    for (const EdgeId other : neighbours(edge)) blocked[other] = true;
  }
  return true;
}

}  // namespace stabletree
