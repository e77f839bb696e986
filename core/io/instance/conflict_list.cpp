#include "core/io/instance/conflict_list.hpp"

#include <algorithm>

#include "core/support/groups.hpp"

namespace stabletree {

std::size_t make_distinct(std::vector<Conflict>& conflicts, std::size_t edge_count, const Loop& loop) {
  const auto irregular = sum_over<std::size_t>(loop, conflicts.size(), [&](std::size_t i) {
    const auto [a, b] = conflicts[i];
    return a >= b || (i > 0 && std::pair(conflicts[i - 1].first, conflicts[i - 1].second) >= std::pair(a, b));
  });
  if (irregular == 0) return 0;

  // Under its lower edge, a conflict is twice the higher edge, plus one if it was listed backwards.
  auto partners =
      group_by<std::uint32_t>(loop, conflicts.size(), edge_count, [&](std::size_t i, const auto& put) {
        const auto [a, b] = conflicts[i];
        put(std::min(a, b), 2 * std::max(a, b) + (a > b ? 1 : 0));
      });
  std::atomic<std::size_t> mirrored = 0;
  std::vector<std::vector<Conflict>> parts(block_count(edge_count, light_block));
  for_blocks(loop, edge_count, light_block, [&](std::size_t begin, std::size_t end) {
    std::vector<Conflict> part;
    std::size_t count = 0;
    for (auto edge = static_cast<std::uint32_t>(begin); edge < end; ++edge) {
      const std::span list = partners[edge];
      std::ranges::sort(list);
      for (std::size_t i = 0; i < list.size(); ++i) {
        const bool first = i == 0 || list[i] / 2 != list[i - 1] / 2;
        if (first) part.push_back({edge, list[i] / 2});
        count += (first ? list[i] / 2 == edge : list[i] != list[i - 1]) ? 1 : 0;
      }
    }
    parts[begin / light_block] = std::move(part);
    mirrored += count;
  });
  concatenate(loop, parts, conflicts);
  return mirrored;
}

}  // namespace stabletree
