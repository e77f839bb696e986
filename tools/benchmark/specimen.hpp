#pragma once

#include <vector>

#include "core/generate/generator.hpp"
#include "core/model/problem.hpp"

namespace stabletree::cli {

/// A generated instance, with a tree that was found by none of the code that is timed.
struct Specimen {
  /// The recipe must be of the planted family.
  Specimen(const Recipe& recipe, const Loop& loop);

  Instance instance;
  Problem problem;
  std::vector<EdgeId> planted;
  /// The lightest conflict-free tree that is known. No run is told of it, so no bound is capped by it.
  std::vector<EdgeId> reference;
};

}  // namespace stabletree::cli
