// The linear program of arc_steps.hpp, cut down to a working set and laid out for vector loops.
#pragma once

#include <array>

#include "core/linear/sliced_lists.hpp"
#include "core/model/problem.hpp"
#include "core/rows/rows.hpp"

namespace stabletree {

/// A column is a working edge. A row is a vertex, or one of the given rows. Both are padded to whole slices,
/// with at least one that is always 0.
struct ArcLayout {
  /// A row adds up entries from four vectors over the columns, laid end to end. A column adds up entries from
  /// the first two of such vectors over the rows.
  enum Term : std::uint8_t { added, subtracted, first_arc, second_arc, term_count };

  /// `working` is ascending, and holds no loop.
  ArcLayout(const Graph& graph, const Groups<EdgeId>& incidence, const Rows& rows,
            std::span<const EdgeId> working, const Loop& loop);

  std::size_t row_room() const { return row_lists.slice_count() * SlicedLists::lanes; }
  std::size_t column_room() const { return column_lists.slice_count() * SlicedLists::lanes; }

  Buffer<EdgeId> edges;           ///< For each column.
  Buffer<std::uint32_t> sources;  ///< For each row: a vertex, or the number of those plus a given row.
  Buffer<std::uint32_t> row_of;   ///< The way back.
  Buffer<std::uint32_t> sizes;    ///< For each source, its working members.
  SlicedLists row_lists;
  SlicedLists column_lists;  ///< Without the rows of vertices.
};

}  // namespace stabletree
