#include "parallel/cuts/cycle_sweep.hpp"

#include <oneapi/tbb/enumerable_thread_specific.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

namespace stabletree {

std::size_t sweep_odd_cycles(const TightConflicts& conflicts, std::span<const EdgeId> sources,
                             const OddCycleSearch::Limits& limits, Rows& rows) {
  struct Chunk {
    Rows rows;
    std::size_t steps = 0;
  };
  constexpr std::size_t most_chunks = 256;
  const std::size_t chunk_size = std::max<std::size_t>(16, sources.size() / most_chunks + 1);
  std::vector<Chunk> chunks((sources.size() + chunk_size - 1) / chunk_size);
  tbb::enumerable_thread_specific<OddCycleSearch> searches;  // safe, since the loop's body waits for nothing
  tbb::parallel_for(std::size_t{0}, chunks.size(), [&](std::size_t i) {
    OddCycleSearch& search = searches.local();
    for (const EdgeId source :
         sources.subspan(i * chunk_size, std::min(chunk_size, sources.size() - i * chunk_size))) {
      chunks[i].steps += search.separate(conflicts, source, limits, chunks[i].rows);
    }
  });
  std::size_t steps = 0;
  for (const Chunk& chunk : chunks) {
    for (const Row& row : chunk.rows) rows.add(row.kind, chunk.rows.members(row), row.limit);
    steps += chunk.steps;
  }
  return steps;
}

}  // namespace stabletree
