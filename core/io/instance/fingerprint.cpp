#include "core/io/instance/fingerprint.hpp"

#include <algorithm>
#include <vector>

#include "core/io/bytes/hash.hpp"

namespace stabletree {

std::uint64_t fingerprint(const Instance& instance, bool with_exact_weights) {
  Hash hash;
  hash.add(instance.vertices);
  hash.add(instance.decimals);
  hash.add(instance.edges.size());
  for (const Edge& edge : instance.edges) {
    hash.add(std::uint64_t{edge.u} << 32U | edge.v);
    hash.add(2 * static_cast<std::uint64_t>(edge.weight) + (edge.rounded ? 1 : 0));
  }
  for (std::size_t i = 0; with_exact_weights && i < instance.exact_weights.size(); ++i) {
    const Decimal& weight = instance.exact_weights[i];
    hash.add(weight.digits);
    hash.add(static_cast<std::uint64_t>(std::int64_t{4} * weight.exponent + (weight.negative ? 2 : 0) +
                                        (weight.truncated ? 1 : 0)));
  }
  std::vector<std::uint64_t> pairs;
  pairs.reserve(instance.conflicts.size());
  for (const auto [a, b] : instance.conflicts)
    pairs.push_back(std::uint64_t{std::min(a, b)} << 32U | std::max(a, b));
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  for (const std::uint64_t pair : pairs) hash.add(pair);
  return hash.value();
}

}  // namespace stabletree
