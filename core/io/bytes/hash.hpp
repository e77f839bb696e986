#pragma once

#include <cstdint>

namespace stabletree {

/// Fowler, Noll and Vo's hash FNV-1a, over each number's eight bytes from the lowest. Files store its values,
/// so it may not change.
class Hash {
 public:
  void add(std::uint64_t number) {
    for (int byte = 0; byte < 8; ++byte, number >>= 8U) value_ = (value_ ^ (number & 0xFFU)) * prime;
  }

  /// The length of a list of whole numbers, and then the numbers.
  template <class List>
  void add_list(const List& list) {
    add(list.size());
    for (const auto number : list) add(static_cast<std::uint64_t>(number));
  }

  std::uint64_t value() const { return value_; }

 private:
  static constexpr std::uint64_t prime = 0x100000001B3;
  std::uint64_t value_ = 0xCBF29CE484222325;
};

}  // namespace stabletree
