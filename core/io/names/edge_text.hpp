// How outputs and messages write the vertices and edges of an instance: by the user's names, if it has them.
#pragma once

#include <cstdint>
#include <string>

#include "stabletree/instance.hpp"

namespace stabletree {

inline bool has_names(const Instance& instance) {
  return !instance.vertex_names.empty() || !instance.edge_ids.empty();
}

/// Its name as it was written, or its number in the file.
std::string vertex_name(const Instance& instance, std::uint32_t vertex);

/// For a message: 7 or 'Basel'.
std::string vertex_text(const Instance& instance, std::uint32_t vertex);

/// For a message: 7 9, or 'Basel' 'Biel', or the id 'ridge'.
std::string edge_text(const Instance& instance, std::size_t edge);

/// With all the digits that are known. Every file that holds an edge's weight gets it from here.
std::string edge_weight_text(const Instance& instance, std::size_t edge);

/// The CSV titles that identify an edge, "id,source,target" or "source,target", and an edge's cells under
/// them.
std::string edge_titles(const Instance& instance);
std::string edge_cells(const Instance& instance, std::size_t edge);

}  // namespace stabletree
