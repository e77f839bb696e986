#include <cmath>

#include "core/io/solution/multipliers_file.hpp"
#include "tests/fuzz/target.hpp"

using namespace stabletree;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const Instance& instance : {fuzz::square(), fuzz::named_square()}) {
    fuzz::feed(data, size, [&](const Source& source) {
      const std::vector<double> multipliers = parse_multipliers(source, instance);
      fuzz::require(multipliers.size() == instance.edges.size());
      for (const double multiplier : multipliers) fuzz::require(std::isfinite(multiplier));
    });
  }
  return 0;
}
