// From the tiled program towards a tree, by reinforcement, as in core/linear/subgradient/dive.hpp. The tiles
// go on adding cuts, which keep x from settling where no tree is.
#pragma once

#include "core/tiles/tiled_program.hpp"

namespace stabletree {

class TiledDive {
 public:
  explicit TiledDive(TiledProgram program) : program_(std::move(program)) {}

  /// Takes rounds until it has spent about `share`, and says whether it has reached its end.
  bool advance(Budget& budget, Work share);

  /// Those that x has chosen. At the end they lack few edges of a tree, and hold few cycles and conflicts.
  std::vector<EdgeId> edges(const Loop& loop) const;

 private:
  TiledProgram program_;
  int round_ = 0;
};

}  // namespace stabletree
