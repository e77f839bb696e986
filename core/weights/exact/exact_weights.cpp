#include "core/weights/exact/exact_weights.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace stabletree {

ExactWeights::ExactWeights(const Instance& instance) : instance_(instance), exponent_(-instance.decimals) {
  int largest = exponent_;
  for (const Decimal& weight : instance.exact_weights) {
    exponent_ = std::min(exponent_, weight.exponent);
    largest = std::max(largest, weight.exponent);
  }
  powers_of_ten_.emplace_back(1);
  for (int exponent = exponent_; exponent < largest; ++exponent)
    powers_of_ten_.push_back(10 * powers_of_ten_.back());
}

BigInt ExactWeights::operator[](std::size_t edge) const {
  if (instance_.exact_weights.empty()) return instance_.edges[edge].weight;
  const Decimal& weight = instance_.exact_weights[edge];
  const BigInt size = powers_of_ten_[weight.exponent - exponent_] * weight.digits;
  return weight.negative ? -size - slack(edge) : size;
}

BigInt ExactWeights::slack(std::size_t edge) const {
  if (instance_.exact_weights.empty()) return instance_.edges[edge].rounded ? 1 : 0;
  const Decimal& weight = instance_.exact_weights[edge];
  return weight.truncated ? powers_of_ten_[weight.exponent - exponent_] : 0;
}

std::string ExactWeights::text(const BigInt& units) const {
  std::string digits = abs(units).str();
  if (const auto places = static_cast<std::size_t>(-exponent_); places > 0) {
    if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
    digits.insert(digits.size() - places, 1, '.');
    digits.erase(digits.find_last_not_of('0') + 1);
    if (digits.back() == '.') digits.pop_back();
  }
  return units < 0 ? '-' + digits : digits;
}

double ExactWeights::value(const BigInt& units) const {
  return nearest_double(units).value_or(units.sign() * std::numeric_limits<double>::max());
}

std::optional<double> ExactWeights::nearest_double(const BigInt& units) const {
  const std::string digits = text(units);
  double number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec == std::errc()) return number;
  const bool tiny = digits.starts_with("0.") || digits.starts_with("-0.");
  return tiny ? std::optional(0.0) : std::nullopt;
}

}  // namespace stabletree
