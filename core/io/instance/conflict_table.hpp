#pragma once

#include <vector>

#include "core/io/bytes/source.hpp"
#include "core/io/names/edge_finder.hpp"

namespace stabletree {

/// The distinct conflicts of a table that names edges by their ids or by their ends. Throws `Error`.
std::vector<Conflict> parse_conflict_table(Source source, const Instance& instance, EdgeFinder& finder,
                                           const Loop& loop);

}  // namespace stabletree
