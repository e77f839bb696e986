#pragma once

#include <cstdint>

#include "core/support/blocks.hpp"

namespace stabletree {

/// Finds the first position of a key in a list: a flat hash table with linear probing, filled in parallel.
class KeyIndex {
 public:
  static constexpr std::uint32_t absent = UINT32_MAX;

  /// `key_at(i)` is any number but the largest.
  template <class KeyAt>
  KeyIndex(std::size_t count, const KeyAt& key_at, const Loop& loop) : slots_(slots_per_key * count + 1) {
    for_each_index(loop, slots_.size(), [&](std::size_t place) { slots_[place] = {vacant, absent}; });
    for_each_index(loop, count, [&](std::size_t i) {
      if (i + lookahead < count) prefetch(key_at(i + lookahead));
      insert(key_at(i), static_cast<std::uint32_t>(i));
    });
  }

  /// Given the same list again, makes every key that is in it twice `absent`.
  template <class KeyAt>
  void forget_repeated(std::size_t count, const KeyAt& key_at, const Loop& loop) {
    if (first_repeat_ == absent) return;
    const auto places = collect<std::size_t>(loop, count, [&](std::size_t i, auto& out) {
      if (const std::size_t place = probe(key_at(i)); slots_[place].position != i) out.push_back(place);
    });
    for (const std::size_t place : places) slots_[place].position = absent;
  }

  /// The first position with this key, or `absent`.
  std::uint32_t find(std::uint64_t key) const { return slots_[probe(key)].position; }

  /// Starts the cache miss of a later `find`. Unless it is inlined early, GCC sees no effect and drops it.
  [[gnu::always_inline]] void prefetch(std::uint64_t key) const { __builtin_prefetch(&slots_[home(key)]); }

  /// The first position that has the key of an earlier one, or `absent`.
  std::uint32_t first_repeat() const { return first_repeat_; }

 private:
  struct Slot {
    std::uint64_t key;
    std::uint32_t position;
  };

  static constexpr std::uint64_t vacant = UINT64_MAX;
  // At half full, three look-ups in four end in their first slot, and most others in its cache line.
  static constexpr std::size_t slots_per_key = 2;

  std::size_t home(std::uint64_t key) const {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15U;
    std::uint64_t bits = key * golden_ratio;
    bits = (bits ^ (bits >> 32U)) * golden_ratio;
    return ((bits >> 32U) * slots_.size()) >> 32U;
  }

  /// The slot that holds the key, or the vacant one where it belongs.
  std::size_t probe(std::uint64_t key) const {
    std::size_t place = home(key);
    while (slots_[place].key != key && slots_[place].key != vacant) {
      if (++place == slots_.size()) place = 0;
    }
    return place;
  }

  void insert(std::uint64_t key, std::uint32_t position) {
    std::size_t place = home(key);
    for (std::uint64_t held = vacant;
         !std::atomic_ref(slots_[place].key).compare_exchange_strong(held, key, std::memory_order_relaxed) &&
         held != key;
         held = vacant) {
      if (++place == slots_.size()) place = 0;
    }
    lower_atomically(first_repeat_, std::max(lower_atomically(slots_[place].position, position), position));
  }

  Buffer<Slot> slots_;
  std::uint32_t first_repeat_ = absent;
};

}  // namespace stabletree
