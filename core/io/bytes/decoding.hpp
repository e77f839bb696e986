#pragma once

#include <optional>

#include "core/io/bytes/source.hpp"

namespace stabletree {

/// The same stream with gzip undone and UTF-16 turned into UTF-8. The first bytes decide, never the name.
Source decoded(Source source);

/// Decodes a source and returns its first 64 KiB, which it will still deliver. Throws `Error`.
std::string peek_text(Source& source);

/// All of a source, decoded. Throws `Error`.
std::string whole_text(Source source);

/// UTF-8, with each byte that is not part of a UTF-8 character taken from the code page of Western Windows.
/// Unset if the text looks like another code page.
std::optional<std::string> from_windows_1252(std::string_view text);

}  // namespace stabletree
