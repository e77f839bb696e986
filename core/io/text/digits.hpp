#pragma once

#include <bit>
#include <cstdint>
#include <cstring>

namespace stabletree {

inline constexpr unsigned digits_read = 8;

struct Digits {
  std::uint32_t value;
  unsigned length;
};

/// The number that `text` starts with, cut off after `digits_read` digits. That many bytes must be readable.
/// It works on all of them at once, since a loop would mispredict whenever the length changes.
inline Digits leading_digits(const char* text) {
  static_assert(std::endian::native == std::endian::little);
  constexpr std::uint64_t each_byte = 0x0101'0101'0101'0101;
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, digits_read);
  bytes ^= '0' * each_byte;
  // The top bit marks each byte above 9. A carry can only spoil the bytes after such a one.
  const std::uint64_t others = ((bytes + (0x80 - 10) * each_byte) | bytes) & (0x80 * each_byte);
  const auto length = static_cast<unsigned>(std::countr_zero(others)) / 8;
  if (length == 0) return {0, 0};
  bytes <<= 8 * (digits_read - length);
  const std::uint64_t pairs = (bytes * 10 + (bytes >> 8U)) & 0x00ff'00ff'00ff'00ff;
  const std::uint64_t fours = (pairs * 100 + (pairs >> 16U)) & 0x0000'ffff'0000'ffff;
  return {static_cast<std::uint32_t>(fours * 10'000 + (fours >> 32U)), length};
}

}  // namespace stabletree
