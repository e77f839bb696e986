// The techniques that raise the bound without branching. Each is null where it does not suit the problem.
#pragma once

#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

std::unique_ptr<Technique> start_cuts(Stage& stage);
std::unique_ptr<Technique> start_tiles(Stage& stage);
std::unique_ptr<Technique> start_zero_half(Stage& stage);
std::unique_ptr<Technique> start_sdp(Stage& stage);
std::unique_ptr<Technique> start_joint_steps(Stage& stage);

}  // namespace stabletree
