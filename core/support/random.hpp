#pragma once

#include <cstdint>
#include <span>
#include <utility>

namespace stabletree {

/// SplitMix64 (Steele, Lea and Flood). Unlike the standard distributions, it gives the same numbers on every
/// platform. A stream belongs to a work item, never to a thread.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : state_(mix(mix(seed) + stream)) {}

  std::uint64_t next() { return mix(state_ += 0x9e3779b97f4a7c15U); }

  /// Uniform on [0, bound), with a bias below 2^-32.
  std::uint32_t below(std::uint32_t bound) {
    __extension__ using Wide = unsigned __int128;
    return static_cast<std::uint32_t>((Wide{next()} * bound) >> 64U);
  }

  /// Uniform on [0, 1).
  double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

  template <class T>
  void shuffle(std::span<T> items) {
    for (auto size = static_cast<std::uint32_t>(items.size()); size > 1; --size) {
      std::swap(items[size - 1], items[below(size)]);
    }
  }

 private:
  static std::uint64_t mix(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace stabletree
