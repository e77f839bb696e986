// One tile's own small graph, on which its rows are sought.
//
// All vertices outside are merged into one, the border. No set of vertices that makes a row holds it, so a
// subtour row or a cover row of the tile is one of the whole graph, and so is any cut from such rows.
#pragma once

#include "core/certificate/write/proof.hpp"
#include "core/rows/rows.hpp"
#include "core/support/budget.hpp"
#include "core/tiles/tiling.hpp"

namespace stabletree {

/// What the tiles of one pass share. They only read it.
struct Pass {
  Pass(const Renumbered& given, std::span<const double> point, const Rows& known, std::size_t tile_size,
       Random random, const Loop& loop);

  const Renumbered& whole;
  const std::span<const double> x;
  const Rows& rows;
  const Tiling tiling;
  Groups<EdgeId> edges;                  ///< Those that touch each tile.
  Buffer<std::array<EdgeId, 2>> places;  ///< For each edge, its number in the tile of each end.
  Groups<std::uint32_t> row_places;      ///< The rows whose first member starts in each tile.
};

struct TileEffort {
  double violation;  ///< The least that is worth a row.
  double cuts;       ///< As for `separate_zero_half`; 0 for no {0,½}-cuts.
};

/// The cliques, subtours and cuts that x violates in a tile. Cuts are derived at the proof's trunk.
Rows separate_in_tile(const Pass& pass, std::size_t index, TileEffort effort, const Proof& proof,
                      Random random, const Loop& loop, Budget& budget);

}  // namespace stabletree
