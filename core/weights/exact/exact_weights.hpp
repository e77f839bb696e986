#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <optional>
#include <string>
#include <vector>

#include "stabletree/instance.hpp"

namespace stabletree {

using BigInt =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// An instance's weights as they were given, as integers in units of one power of ten.
class ExactWeights {
 public:
  /// The instance must outlive this.
  explicit ExactWeights(const Instance& instance);

  std::size_t size() const { return instance_.edges.size(); }

  /// The weight, or the least that it can be if not all its digits are known.
  BigInt operator[](std::size_t edge) const;

  /// How much more it can be.
  BigInt slack(std::size_t edge) const;

  /// How many units make 1.
  BigInt denominator() const { return pow(BigInt(10), static_cast<unsigned>(-exponent_)); }

  /// So many units as a decimal number, exactly, and as the nearest double.
  std::string text(const BigInt& units) const;
  double value(const BigInt& units) const;

  /// If not, `value` is the largest double of that sign.
  bool fits(const BigInt& units) const { return nearest_double(units).has_value(); }

 private:
  std::optional<double> nearest_double(const BigInt& units) const;

  const Instance& instance_;
  int exponent_;
  std::vector<BigInt> powers_of_ten_;
};

}  // namespace stabletree
