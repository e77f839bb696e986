#pragma once

#include <string>
#include <string_view>

namespace stabletree {

/// Valid UTF-8 that is safe on a terminal: a tab becomes a space, other controls and stray bytes '?'.
std::string printable(std::string_view text);

/// The start of a user's text, in quotation marks, for a message.
std::string excerpt(std::string_view text);

}  // namespace stabletree
