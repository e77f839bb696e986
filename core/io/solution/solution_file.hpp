#pragma once

#include <span>
#include <vector>

#include "core/io/bytes/output_file.hpp"
#include "core/io/bytes/source.hpp"
#include "core/io/names/edge_finder.hpp"

namespace stabletree {

/// An edge that a solution file names, or why the instance has none such.
struct ListedEdge {
  FoundEdge found;
  std::uint64_t line = 0;  ///< 0 where lines mean nothing.
};

/// Reads a list of edges, a table of them, or another solver's values for the flow model. It stops after
/// `most` edges. Throws `Error`.
std::vector<ListedEdge> parse_solution(Source source, const Instance& instance, const EdgeFinder& finder,
                                       std::size_t most);

/// Lines `u v`, or a CSV table if the instance has names.
void write_solution(OutputFile& file, const Instance& instance, std::span<const std::uint32_t> tree);

}  // namespace stabletree
