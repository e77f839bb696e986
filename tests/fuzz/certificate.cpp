#include "core/certificate/check/certificate.hpp"

#include <array>
#include <cmath>

#include "tests/fuzz/target.hpp"

using namespace stabletree;

namespace {

double optimum_given(const check::Premises& premises) {
  // The square's conflict-free trees, lightest first. Edge i weighs i + 1.
  constexpr std::array<std::array<std::uint32_t, 3>, 6> trees{
      {{0, 2, 3}, {0, 2, 4}, {1, 2, 3}, {0, 3, 4}, {1, 2, 4}, {1, 3, 4}}};
  for (const auto& tree : trees) {
    const auto held = [&](std::uint32_t edge) { return std::ranges::count(tree, edge) > 0; };
    if (std::ranges::all_of(premises.required, held) && std::ranges::none_of(premises.forbidden, held))
      return tree[0] + tree[1] + tree[2] + 3;
  }
  return HUGE_VAL;
}

}  // namespace

// Besides surviving any input, the checker must accept nothing false about the square.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return fuzz::feed(data, size, [](const Source& source) {
    const check::Verdict verdict = check::check_certificate(fuzz::square(), source);
    if (verdict.fault.empty()) {
      const double optimum = optimum_given(verdict.premises);
      fuzz::require(std::strtod(verdict.lower_bound.value_or("inf").c_str(), nullptr) <= optimum);
      fuzz::require(std::strtod(verdict.upper_bound.value_or("inf").c_str(), nullptr) >= optimum);
    } else {
      fuzz::require(verdict.fault.starts_with("input:"));
    }
  });
}
