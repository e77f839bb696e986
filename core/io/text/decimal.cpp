#include "core/io/text/decimal.hpp"

#include <algorithm>
#include <cstdlib>

namespace stabletree {
namespace {

constexpr std::uint64_t nineteen_digits = 1'000'000'000'000'000'000;
// Longer than any line, so that capping an exponent here cannot bring a number back into range.
constexpr std::int32_t largest_exponent = 100'000'000;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

/// Removes a sign, and says whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

std::optional<std::int32_t> parse_exponent(std::string_view text) {
  if (text.empty()) return 0;
  if (text.front() != 'e' && text.front() != 'E') return std::nullopt;
  text.remove_prefix(1);
  const bool negative = take_sign(text);
  if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) return std::nullopt;
  std::int32_t size = 0;
  for (const char digit : text) size = std::min(size * 10 + (digit - '0'), largest_exponent);
  return negative ? -size : size;
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
  Decimal number;
  number.negative = take_sign(text);
  bool any_digit = false;
  bool after_point = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    if (text.front() == '.' && !after_point) {
      after_point = true;
      continue;
    }
    if (!is_digit(text.front())) break;
    any_digit = true;
    if (after_point) --number.exponent;
    if (number.digits < nineteen_digits) {
      number.digits = number.digits * 10 + (text.front() - '0');
    } else {
      ++number.exponent;
      number.truncated |= text.front() != '0';
    }
  }
  const auto exponent = parse_exponent(text);
  if (!any_digit || !exponent) return std::nullopt;
  if (number.digits == 0) return Decimal{};
  number.exponent += *exponent;
  for (; number.digits % 10 == 0 && !number.truncated; number.digits /= 10) ++number.exponent;
  return number;
}

std::optional<FixedPoint> to_fixed_point(const Decimal& number, int decimals, std::int64_t largest) {
  const auto limit = static_cast<std::uint64_t>(largest);
  std::uint64_t size = number.digits;
  int shift = number.exponent + decimals;
  const bool rounded = number.truncated || shift < 0;
  for (; shift < 0 && size > 0; ++shift) size /= 10;
  for (; shift > 0 && size <= limit; --shift) size *= 10;
  if (number.negative && rounded) ++size;
  if (size > limit) return std::nullopt;
  const auto units = static_cast<std::int64_t>(size);
  return FixedPoint{number.negative ? -units : units, rounded};
}

std::string decimal_text(std::int64_t units, int decimals) {
  for (; decimals > 0 && units % 10 == 0; --decimals) units /= 10;
  std::string text = std::to_string(std::abs(units));
  if (const auto places = static_cast<std::size_t>(decimals); places > 0) {
    if (text.size() <= places) text.insert(0, places + 1 - text.size(), '0');
    text.insert(text.size() - places, 1, '.');
  }
  return units < 0 ? '-' + text : text;
}

std::string decimal_text(const Decimal& number) {
  constexpr int most_zeros = 6;
  std::string text = std::to_string(number.digits);
  const int whole = static_cast<int>(text.size()) + number.exponent;
  if (number.exponent > most_zeros || whole < -most_zeros) {
    text += 'e' + std::to_string(number.exponent);
  } else if (number.exponent >= 0) {
    text.append(number.exponent, '0');
  } else {
    text.insert(std::max(whole, 0), whole > 0 ? "." : "0." + std::string(-whole, '0'));
  }
  return number.negative ? '-' + text : text;
}

}  // namespace stabletree
