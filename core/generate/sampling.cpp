#include "core/generate/sampling.hpp"

#include <array>
#include <bit>
#include <cmath>

#include "core/support/cache.hpp"

namespace stabletree {
namespace {

constexpr std::uint64_t vacant = UINT64_MAX;

std::uint64_t uniform_up_to(std::uint64_t last, Random& random) {
  const std::uint64_t mask = std::bit_ceil(last + 1) - 1;
  for (;;) {
    if (const std::uint64_t number = random.next() & mask; number <= last) return number;
  }
}

std::size_t home(const std::vector<std::uint64_t>& table, std::uint64_t number) {
  return Random(number).below(static_cast<std::uint32_t>(table.size()));
}

/// Into a hash table with linear probing. False if the number was there already.
bool insert(std::vector<std::uint64_t>& table, std::uint64_t number) {
  std::size_t place = home(table, number);
  while (table[place] != vacant) {
    if (table[place] == number) return false;
    if (++place == table.size()) place = 0;
  }
  table[place] = number;
  return true;
}

}  // namespace

// Floyd's algorithm.
std::vector<std::uint64_t> sample_distinct(std::uint64_t range, std::uint32_t count, Random& random) {
  std::vector<std::uint64_t> table;
  reserve_huge(table, 2 * std::size_t{count});
  table.assign(2 * std::size_t{count}, vacant);
  // The draws do not depend on the table, so their cache misses can overlap.
  std::array<std::uint64_t, 4 * lookahead> draws{};
  for (std::uint64_t first = range - count; first < range; first += draws.size()) {
    const std::size_t size = std::min<std::uint64_t>(draws.size(), range - first);
    for (std::size_t i = 0; i < size; ++i)
      __builtin_prefetch(&table[home(table, draws[i] = uniform_up_to(first + i, random))]);
    for (std::size_t i = 0; i < size; ++i) {
      if (!insert(table, draws[i])) insert(table, first + i);
    }
  }
  std::erase(table, vacant);
  return table;
}

IndexPair pair_at(std::uint64_t place) {
  // The square root is only a guess, so its rounding cannot make platforms differ.
  auto high = static_cast<std::uint64_t>(std::sqrt(2 * static_cast<double>(place))) + 2;
  while (pair_count(high) > place) --high;
  return {static_cast<std::uint32_t>(place - pair_count(high)), static_cast<std::uint32_t>(high)};
}

}  // namespace stabletree
