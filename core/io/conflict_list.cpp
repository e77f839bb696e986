#include "core/io/conflict_list.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "core/model/cache.hpp"

namespace stabletree {

std::size_t make_distinct(std::vector<Conflict>& conflicts, std::size_t edge_count) {
  std::vector<std::uint32_t> end(edge_count + 1, 0);
  for (const auto [a, b] : conflicts) ++end[std::min(a, b) + 1];
  std::partial_sum(end.begin(), end.end(), end.begin());
  // Under its lower edge, a conflict is twice the higher edge, plus one if it was listed backwards.
  std::vector<std::uint32_t> partners;
  resize_huge(partners, conflicts.size());
  for (const auto [a, b] : conflicts) partners[end[std::min(a, b)]++] = 2 * std::max(a, b) + (a > b ? 1 : 0);

  conflicts.clear();
  std::size_t mirrored = 0;
  for (std::uint32_t edge = 0, begin = 0; edge < edge_count; begin = end[edge++]) {
    const std::span list(partners.data() + begin, partners.data() + end[edge]);
    std::sort(list.begin(), list.end());
    for (std::size_t i = 0; i < list.size(); ++i) {
      if (i == 0 || list[i] / 2 != list[i - 1] / 2) {
        conflicts.push_back({edge, list[i] / 2});
        if (list[i] / 2 == edge) ++mirrored;
      } else if (list[i] != list[i - 1]) {
        ++mirrored;
      }
    }
  }
  return mirrored;
}

}  // namespace stabletree
