#include <optional>

#include "parallel/decomposition/decomposition.hpp"
#include "parallel/methods/methods.hpp"
#include "parallel/methods/race.hpp"

namespace stabletree {
namespace {

// A tree helps the bound only by fixing edges, so it gets little.
constexpr Work bound_per_heuristic_work = 10;
constexpr double rebuild_share = 0.3;

}  // namespace

void run_automatic(const Run& run, bool reducing, Budget& budget) {
  Root root(run, reducing, budget);
  Race race(false);
  std::optional<Decomposition> decomposition;
  bool converged = false;
  while (!run.closed() && !budget.poll() && !(converged && race.over(root))) {
    const Work slice = next_slice(budget);
    if (!decomposition) {
      Budget part(budget, slice);
      root.sharpen(part);
      decomposition.emplace(root.linear());
    }
    // Once ζ is reached there is no rival to share with.
    const Work raced = race.play(root, converged ? -infinite_cost : decomposition->bound(), slice, budget);
    if (const auto multipliers = race.take_multipliers()) decomposition->consider(*multipliers, budget);
    converged = decomposition->advance(budget, slice - raced);
    root.primal().improve(slice / bound_per_heuristic_work, true, budget);
    if (race.shrink(root, rebuild_share, budget) || root.shrink(rebuild_share, budget)) {
      decomposition.reset();
      converged = false;
    }
  }
}

}  // namespace stabletree
