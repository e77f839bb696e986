#include "core/weights/tiers.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/support/blocks.hpp"

namespace stabletree {
namespace {

// Leaves multipliers room to grow a thousand times larger than the weights.
constexpr double preferred_tree_units = 0x1p48;
constexpr double most_tree_units = 0x1p52;
// The linear programs cope with a big M of so many steps.
constexpr std::int64_t harmless_range = 1 << 16;
// The usual weights should be spread over so many steps. No tier is added that leaves them fewer than the
// second.
constexpr double wanted_steps = 0x1p20;
constexpr double least_steps = 0x1p8;
// A tier has at most so many digits, and must shorten the range by the second factor.
constexpr int most_tier_digits = 128;
constexpr double least_saving = 4;
constexpr std::size_t bucket_count = 4096;

/// The rests of the weights, as the tiers take their digits.
class Rests {
 public:
  Rests(const ExactWeights& weights, std::int64_t tree_size, const Loop& loop)
      : loop_(loop), tree_size_(tree_size), values_(weights.size()) {
    each([&](std::size_t edge) { values_[edge] = weights[edge]; });
    measure(values_);
  }

  BigInt range_in_steps() const { return (most_ - least_) / divisor_; }
  std::vector<BigInt> take_values() { return std::move(values_); }

  /// A tier whose step dwarfs what it leaves, if the values lie in such clusters.
  std::optional<Tier> find_upper_tier() const {
    const BigInt range = range_in_steps();
    const std::vector<double> ends = cluster_ends();
    for (int digits = 1; digits <= most_tier_digits; ++digits) {
      double low = 0;
      double high = 0;
      for (const double end : ends) {
        low = std::min(low, std::remainder(end * digits, 1));
        high = std::max(high, std::remainder(end * digits, 1));
      }
      if ((high - low) * least_saving * static_cast<double>(tree_size_ + 1) < 1)
        return fit((range + digits / 2) / digits * divisor_, digits);
    }
    return std::nullopt;
  }

  /// The tier that keeps as much as `most_digit` steps can.
  Tier last_tier(double most_digit) {
    if (range_in_steps() > BigInt(most_digit)) leave_out_wild_values(most_digit);
    const BigInt step = divisor_ * (1 + (range_in_steps() - 1) / BigInt(most_digit));
    const Tier tier{least_, std::max(step, divisor_)};
    return {tier.base, tier.step, static_cast<std::int64_t>((most_ - least_) / tier.step)};
  }

  std::vector<std::int64_t> take_digits(const Tier& tier) {
    std::vector<std::int64_t> digits(values_.size());
    each([&](std::size_t edge) {
      BigInt& value = values_[edge] -= tier.base;
      digits[edge] = static_cast<std::int64_t>(std::clamp<BigInt>(value / tier.step, 0, tier.largest_digit));
      value -= tier.step * digits[edge];
    });
    measure(values_);
    return digits;
  }

  bool all_zero() const { return least_ == 0 && most_ == 0; }

 private:
  template <class Body>
  void each(const Body& body) const {
    for_each_index(loop_, values_.size(), body);
  }

  void measure(std::span<const BigInt> values) {
    std::vector<std::array<BigInt, 3>> parts(block_count(values.size(), light_block));
    for_blocks(loop_, values.size(), light_block, [&](std::size_t begin, std::size_t end) {
      auto& [least, most, divisor] = parts[begin / light_block] = {values[0], values[0], 0};
      for (const BigInt& value : values.subspan(begin, end - begin)) {
        if (value < least) least = value;
        if (value > most) most = value;
        if (divisor != 1) divisor = gcd(divisor, abs(value - values[0]));
      }
    });
    least_ = most_ = values[0];
    divisor_ = 0;
    for (const auto& [least, most, divisor] : parts) {
      least_ = std::min(least_, least);
      most_ = std::max(most_, most);
      divisor_ = gcd(divisor_, divisor);
    }
    if (divisor_ == 0) divisor_ = 1;
  }

  /// The least and the greatest value of each occupied bucket, as shares of the range.
  std::vector<double> cluster_ends() const {
    const BigInt range = most_ - least_;
    const auto excess_bits = std::max<std::size_t>(msb(range), 60) - 60;
    const auto approximate = [&](const BigInt& value) {
      return static_cast<double>(static_cast<std::uint64_t>(value >> excess_bits));
    };
    const double whole = approximate(range);
    std::vector<double> shares(values_.size());
    each([&](std::size_t edge) { shares[edge] = approximate(values_[edge] - least_) / whole; });
    std::vector<std::pair<double, double>> buckets(bucket_count + 1, {2, -1});
    for (const double share : shares) {
      auto& [low, high] = buckets[static_cast<std::size_t>(share * bucket_count)];
      low = std::min(low, share);
      high = std::max(high, share);
    }
    std::vector<double> ends;
    for (const auto& [low, high] : buckets) {
      if (low <= high) ends.insert(ends.end(), {low, high});
    }
    return ends;
  }

  /// Floating point has only suggested the step.
  std::optional<Tier> fit(const BigInt& step, int digits) const {
    BigInt low = 0;
    BigInt high = 0;
    for (const BigInt& value : values_) {
      const BigInt rest = (value - least_ + step / 2) % step - step / 2;
      if (rest < low) low = rest;
      if (rest > high) high = rest;
    }
    if ((high - low) * (tree_size_ + 1) >= step) return std::nullopt;
    return Tier{least_ + low, step, digits};
  }

  // The usual values are those around the last edge that a tree would take if cycles did not matter.
  void leave_out_wild_values(double most_digit) {
    std::vector<BigInt> usual = values_;
    const auto ranked = [&](std::int64_t rank) {
      const auto place = usual.begin() + std::min(rank, std::ssize(usual) - 1);
      std::nth_element(usual.begin(), place, usual.end());
      return *place;
    };
    const BigInt middle = ranked(tree_size_ / 2);
    std::vector<BigInt> distances;
    for (const BigInt& value : values_) {
      if (value != middle) distances.push_back(abs(value - middle));
    }
    const auto typical = distances.begin() + std::min(tree_size_, (std::ssize(distances) - 1) / 2);
    std::nth_element(distances.begin(), typical, distances.end());
    const BigInt reach =
        *typical * BigInt(std::max(most_digit / wanted_steps, 16.0 * static_cast<double>(tree_size_ + 1)));
    const BigInt least = least_;
    const BigInt most = most_;
    std::erase_if(usual, [&](const BigInt& value) { return abs(value - middle) > reach; });
    measure(usual);
    // A wild value counts as just wild enough to outweigh the rest of any tree.
    const BigInt margin = std::max(most_ - least_, divisor_) * (tree_size_ + 1);
    least_ = std::max(least_ - margin, least_ - (least_ - least) / divisor_ * divisor_);
    most_ = std::min(most_ + margin, most);
  }

  const Loop& loop_;
  std::int64_t tree_size_;
  std::vector<BigInt> values_;
  BigInt least_;
  BigInt most_;
  BigInt divisor_;  // of the differences
};

}  // namespace

TieredWeights split_into_tiers(const ExactWeights& weights, std::int64_t tree_size, const Loop& loop) {
  TieredWeights result;
  Rests rests(weights, tree_size, loop);
  std::vector<std::vector<std::int64_t>> digits;
  const auto count = static_cast<double>(tree_size + 1);
  double growth = count;  // of a last digit, to the units of a tree
  while (rests.range_in_steps() > harmless_range) {
    const std::optional<Tier> tier = rests.find_upper_tier();
    const double factor = tier ? count * static_cast<double>(tier->largest_digit + 1) : 0;
    if (!tier || most_tree_units / growth / factor < least_steps) break;
    growth *= factor;
    digits.push_back(rests.take_digits(result.tiers.emplace_back(*tier)));
  }
  const double most_digit =
      std::min(std::max(preferred_tree_units / growth, wanted_steps), most_tree_units / growth - 1);
  result.units = rests.take_digits(result.tiers.emplace_back(rests.last_tier(std::floor(most_digit))));
  if (!rests.all_zero()) result.remainders = rests.take_values();
  for (std::size_t i = digits.size(); i-- > 0;) {
    const std::int64_t radix = result.tiers[i].radix = tree_size * std::ranges::max(result.units) + 1;
    for_each_index(loop, weights.size(),
                   [&](std::size_t edge) { result.units[edge] += radix * digits[i][edge]; });
  }
  return result;
}

}  // namespace stabletree
