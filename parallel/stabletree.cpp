#include "stabletree/stabletree.hpp"

#include <oneapi/tbb/task_arena.h>

#include "core/tree/kruskal.hpp"
#include "parallel/run/options.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

Result bound(const Instance& instance, const Options& options) {
  Budget budget(limits_of(options));
  validate(instance);
  Board board(instance, options, budget, false);
  board.begin_phase("mst");
  Kruskal kruskal;
  board.raise_bound(kruskal.solve(board.problem().graph, board.problem().weights));
  board.offer_tree(kruskal.tree());
  Result result = board.result();
  result.threads = thread_count(options);
  return result;
}

Result solve(const Instance& instance, const Options& options) { return bound(instance, options); }

std::string_view version() { return STABLETREE_VERSION; }

}  // namespace stabletree
