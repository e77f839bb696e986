#pragma once

#include "core/io/source.hpp"

namespace stabletree {

/// The same stream with gzip undone and UTF-16 turned into UTF-8. The first bytes decide, never the name.
Source decoded(Source source);

}  // namespace stabletree
