#include "parallel/decomposition/decomposition.hpp"
#include "parallel/methods/methods.hpp"
#include "parallel/methods/root.hpp"

namespace stabletree {

void run_automatic(const Run& run, bool reducing, Budget& budget) {
  Root root(run, reducing, budget);
  if (run.closed()) return;
  root.linear().advance(budget, LinearBound::fine);
  Decomposition(root.run(), root.linear().multipliers(), root.linear().bound()).advance(budget);
}

}  // namespace stabletree
