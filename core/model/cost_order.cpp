#include "core/model/cost_order.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/support/cache.hpp"

namespace stabletree {
namespace {

constexpr unsigned index_bits = 32;
constexpr unsigned widest_digit = 12;  // its counters still fit the first-level cache

}  // namespace

// Two radix passes order the leading bits of the costs; the few that still tie are compared.
std::span<const EdgeId> CostOrder::sort(std::span<const Cost> costs) {
  Cost least = infinite_cost;
  Cost most = -infinite_cost;
  for (const Cost cost : costs) {
    least = std::min(least, cost);
    most = std::max(most, is_finite(cost) ? cost : most);
  }
  order_.clear();
  if (most < least) return order_;

  const auto digit = std::min(widest_digit, static_cast<unsigned>(std::bit_width(costs.size()) + 6) / 2);
  const auto range = static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(most - least)));
  const unsigned dropped = range - std::min(range, 2 * digit);
  const std::uint32_t buckets = 1U << digit;
  counts_.assign(std::size_t{2} * buckets, 0);
  std::uint32_t* const low = counts_.data();
  std::uint32_t* const high = low + buckets;
  resize_huge(keys_, costs.size());
  std::size_t size = 0;
  for (const EdgeId edge : Ids<EdgeId>(costs.size())) {
    if (!is_finite(costs[edge])) continue;
    const std::uint64_t key = static_cast<std::uint64_t>(costs[edge] - least) >> dropped;
    ++low[key & (buckets - 1)];
    ++high[key >> digit];
    keys_[size++] = key << index_bits | edge;
  }
  keys_.resize(size);
  resize_huge(spare_, size);
  for (std::uint32_t bucket = 0, low_sum = 0, high_sum = 0; bucket < buckets; ++bucket) {
    low_sum += std::exchange(low[bucket], low_sum);
    high_sum += std::exchange(high[bucket], high_sum);
  }
  for (const std::uint64_t key : keys_) spare_[low[(key >> index_bits) & (buckets - 1)]++] = key;
  for (const std::uint64_t key : spare_) keys_[high[key >> (index_bits + digit)]++] = key;

  order_.resize(size);
  for (std::size_t i = 0; i < size; ++i) order_[i] = static_cast<EdgeId>(keys_[i]);
  if (dropped > 0) order_ties(costs);
  return order_;
}

void CostOrder::order_ties(std::span<const Cost> costs) {
  const auto cheaper = [&](EdgeId a, EdgeId b) { return costs[a] != costs[b] ? costs[a] < costs[b] : a < b; };
  for (std::size_t begin = 0, end = 1; begin < keys_.size(); begin = end++) {
    for (; end < keys_.size(); ++end) {
      if (end + lookahead < keys_.size()) __builtin_prefetch(&costs[order_[end + lookahead]]);
      if (keys_[end] >> index_bits != keys_[begin] >> index_bits) break;
    }
    if (end - begin > 1 && !std::is_sorted(order_.data() + begin, order_.data() + end, cheaper)) {
      std::sort(order_.data() + begin, order_.data() + end, cheaper);
    }
  }
}

}  // namespace stabletree
