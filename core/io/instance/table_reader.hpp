// An instance as two CSV tables, one of edges and one of conflicts.
#pragma once

#include <optional>

#include "core/io/bytes/source.hpp"
#include "core/support/loop.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// `read_tables` from any sources. Vertices are numbered as they first occur, unless their names are the
/// numbers from 0 or from 1. The conflicts come out distinct and sorted.
Instance parse_tables(Source edges, std::optional<Source> conflicts, const Loop& loop = serial_loop);

/// Whether a source holds a table of edges rather than a .gcc or .cms file. It will still deliver all its
/// text.
bool holds_edge_table(Source& source);

}  // namespace stabletree
