#pragma once

#include <span>
#include <vector>

#include "core/io/edge_index.hpp"
#include "core/io/output_file.hpp"
#include "core/io/source.hpp"

namespace stabletree {

/// A line of a solution file. Nothing says yet that the graph has this edge.
struct ListedEdge {
  EndPair ends;
  std::uint64_t line = 0;
};

/// Stops after `most` edges, so that an endless file takes little memory. Throws `Error`.
std::vector<ListedEdge> parse_solution(Source source, std::size_t most);

void write_solution(OutputFile& file, const Instance& instance, std::span<const std::uint32_t> tree);

}  // namespace stabletree
