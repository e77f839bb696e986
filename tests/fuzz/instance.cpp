#include <algorithm>

#include "core/io/instance_reader.hpp"
#include "tests/fuzz/target.hpp"

using namespace stabletree;
using fuzz::require;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const Source& source) {
    const Instance instance = parse_instance(source);
    require(instance.vertices > 0 && instance.decimals >= 0 && instance.decimals <= 22);
    for (const Edge& edge : instance.edges) {
      require(std::max(edge.u, edge.v) < instance.vertices);
      require(std::abs(edge.weight) <= (std::int64_t{1} << 52) / instance.vertices);
    }
    for (const auto [first, second] : instance.conflicts)
      require(first <= second && second < instance.edges.size());
    require(std::adjacent_find(instance.conflicts.begin(), instance.conflicts.end()) ==
            instance.conflicts.end());
  });
}
