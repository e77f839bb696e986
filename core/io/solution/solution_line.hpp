// The ways in which people and programs write the edges of a tree on a line.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/io/names/edge_finder.hpp"

namespace stabletree {

/// The pairs of vertex numbers in `1 2`, `1,2`, `1-2 2-3`, `[(1, 2), (2, 3)]` or `1 2 {'weight': 4}`. A
/// weight may follow each pair, and is dropped. Throws `Error` with the bare cause.
std::vector<EdgeMention> numbered_edges(std::string_view line);

/// The edges in `ridge`, `road, ridge`, `Basel Biel 1`, `Basel - Biel` or `ridge,Basel,Biel`. Empty unless
/// the instance has these names.
std::vector<FoundEdge> named_edges(std::string_view line, const EdgeFinder& finder);

}  // namespace stabletree
