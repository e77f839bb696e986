#pragma once

#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/io/names/key_index.hpp"

namespace stabletree {

/// Mixes bits: both halves of their product with a large odd number.
inline std::uint64_t folded_product(std::uint64_t bits) {
  const __uint128_t product = __uint128_t{bits} * 0x9e3779b97f4a7c15U;
  return static_cast<std::uint64_t>(product ^ (product >> 64U));
}

/// Finds the first position of a name in a list. A short name is its own key, and a longer one is hashed. No
/// two different names in the list have the same key.
class NameIndex {
 public:
  static constexpr std::uint32_t absent = KeyIndex::absent;

  /// The text of the names must outlive the index.
  NameIndex(Buffer<std::string_view> names, const Loop& loop);
  NameIndex(std::span<const std::string> names, const Loop& loop);

  std::string_view operator[](std::size_t position) const { return names_[position]; }

  /// The first position that has the same name as this one.
  std::uint32_t first_of(std::size_t position) const { return firsts_[position]; }

  /// The first position that has the name of an earlier one, or `absent`.
  std::uint32_t first_repeat() const { return keys_->first_repeat(); }

  std::uint32_t find(std::string_view name) const;

  // For look-ups in bulk.
  const KeyIndex& keys() const { return *keys_; }
  std::uint64_t key_of(std::string_view name) const {
    const std::size_t size = name.size();
    if (size == 0 || size > sizeof(std::uint64_t) || name.back() == '\0') return hash(name);
    // Loads that overlap take the place of a loop.
    const auto byte = [&](std::size_t i) {
      return std::uint64_t{static_cast<std::uint8_t>(name[i])} << (8 * i);
    };
    const auto half = [&](std::size_t i) {
      std::uint32_t bytes = 0;
      std::memcpy(&bytes, &name[i], sizeof bytes);
      return std::uint64_t{bytes} << (8 * i);
    };
    const std::uint64_t key =
        size >= 4 ? half(0) | half(size - 4) : byte(0) | byte(size / 2) | byte(size - 1);
    return key < hashed ? key : hash(name);
  }

 private:
  static constexpr std::uint64_t hashed = std::uint64_t{1} << 63U;

  std::uint64_t hash(std::string_view name) const;
  bool build(const Loop& loop);

  Buffer<std::string_view> names_;
  Buffer<std::uint32_t> firsts_;
  std::uint64_t seed_ = 0;
  std::optional<KeyIndex> keys_;
};

}  // namespace stabletree
