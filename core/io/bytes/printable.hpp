#pragma once

#include <string>
#include <string_view>

namespace stabletree {

/// The length of the ASCII or printable UTF-8 character that a text starts with, or 0 if it is neither.
std::size_t utf8_length(std::string_view text);

/// Whether a text consists of such characters.
bool is_utf8(std::string_view text);

/// Valid UTF-8 that is safe on a terminal: a tab becomes a space, other controls and stray bytes '?'.
std::string printable(std::string_view text);

/// The start of a user's text, in quotation marks, for a message.
std::string excerpt(std::string_view text);

}  // namespace stabletree
