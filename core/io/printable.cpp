#include "core/io/printable.hpp"

#include <array>
#include <bit>

namespace stabletree {
namespace {

constexpr std::size_t excerpt_length = 40;

/// The length of the printable UTF-8 character that `text` starts with, or 0.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return lead >= ' ' && lead != 0x7F ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) return 0;
    code = (code << 6U) | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 3> least{0xA0, 0x800, 0x10000};  // below are controls and overlong forms
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code >= least[length - 2] && code <= 0x10FFFF && !surrogate ? length : 0;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string clean;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (length > 0) {
      clean += text.substr(0, length);
    } else {
      clean += text.front() == '\t' ? ' ' : '?';
    }
    text.remove_prefix(length > 0 ? length : 1);
  }
  return clean;
}

std::string excerpt(std::string_view text) {
  return '\'' + printable(text.substr(0, excerpt_length)) + (text.size() > excerpt_length ? "...'" : "'");
}

}  // namespace stabletree
