// The techniques that look for light trees. Each is null where it does not suit the problem.
#pragma once

#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

std::unique_ptr<Technique> start_repair(Stage& stage);
std::unique_ptr<Technique> start_rounding(Stage& stage);
/// What that starts in a stage with tiles.
std::unique_ptr<Technique> start_tiled_rounding(Stage& stage);
std::unique_ptr<Technique> start_dives(Stage& stage);
std::unique_ptr<Technique> start_local_search(Stage& stage);
std::unique_ptr<Technique> start_regions(Stage& stage);
/// These two may also prove that there is none.
std::unique_ptr<Technique> start_sat(Stage& stage);
std::unique_ptr<Technique> start_sat_repair(Stage& stage);

/// For a method by itself: repairs the tree that these Lagrangean costs suggest, once for each core.
void repair_tree(const Run& run, std::span<const Cost> costs, Budget& budget);

/// The same if that is quick at the problem's size. Otherwise it assembles a tree, which ends heavier.
void find_tree(const Run& run, std::span<const Cost> costs, Budget& budget);

}  // namespace stabletree
