#include "core/io/bytes/printable.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace stabletree {
namespace {

constexpr std::size_t excerpt_length = 40;

}  // namespace

std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return 1;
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

bool is_utf8(std::string_view text) {
  for (std::size_t length = 1; length > 0 && !text.empty(); text.remove_prefix(length))
    length = utf8_length(text);
  return text.empty();
}

std::string printable(std::string_view text) {
  std::string clean;
  while (!text.empty()) {
    const bool is_control = static_cast<unsigned char>(text.front()) < ' ' || text.front() == '\x7F';
    const std::size_t length = is_control ? 0 : utf8_length(text);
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
  std::size_t length = 0;
  for (std::size_t count = 0; count < excerpt_length && length < text.size(); ++count)
    length += std::max<std::size_t>(utf8_length(text.substr(length)), 1);
  return '\'' + printable(text.substr(0, length)) + (text.size() > length ? "...'" : "'");
}

}  // namespace stabletree
