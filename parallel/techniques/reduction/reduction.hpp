// The techniques that make the problem smaller. Each is null where it does not suit the problem.
#pragma once

#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

std::unique_ptr<Technique> start_presolve(Stage& stage);
std::unique_ptr<Technique> start_parts(Stage& stage);

}  // namespace stabletree
