#pragma once

#include <oneapi/tbb/task_arena.h>

#include "stabletree/options.hpp"

namespace stabletree {

/// The arena of one call: as wide as the options ask, but no wider than the threads that it can really get.
tbb::task_arena arena_for(const Options& options);

/// Called in that arena, it gives the result its width, and a note if the options asked for more.
void record_threads(const Options& options, Result& result);

}  // namespace stabletree
