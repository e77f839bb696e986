#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "stabletree/instance.hpp"

namespace stabletree {

/// Accepts 12, +12., -.5 and 1.2e1, in any locale; not NaN or infinity.
std::optional<Decimal> parse_decimal(std::string_view text);

struct FixedPoint {
  std::int64_t units = 0;
  bool rounded = false;
};

/// The number in units of 10^-decimals, rounded down. Unset if that is beyond ±`largest`, at most 10^17.
std::optional<FixedPoint> to_fixed_point(const Decimal& number, int decimals, std::int64_t largest);

/// The exact text of units * 10^-decimals, with no needless zero.
std::string decimal_text(std::int64_t units, int decimals);

/// The text of all its digits, with an exponent if it is very large or small.
std::string decimal_text(const Decimal& number);

}  // namespace stabletree
