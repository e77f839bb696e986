#pragma once

#include "parallel/techniques/stage/stage.hpp"

namespace stabletree {

/// Presolves, and runs a method on the current arena until it converges or the budget ends. `method` is unset
/// for `solve`.
void dispatch(const Run& run, std::optional<Method> method, Budget& budget, Links links = {});

}  // namespace stabletree
