#include "core/presolve/wide_propagation.hpp"

#include <array>

#include "core/tree/boruvka.hpp"

namespace stabletree {
namespace {

// A chain of bridges would take a pass for each.
constexpr std::size_t edges_per_needed_bridge = 1'000;
constexpr std::size_t passed_edges_per_work = 25;

bool fix_all(const Problem& problem, std::span<const Decision> decisions, std::span<Fixing> fixings,
             const Loop& loop) {
  for_each_index(loop, decisions.size(),
                 [&](std::size_t i) { fixings[decisions[i].edge] = decisions[i].side; });
  const auto clashes = sum_over<std::size_t>(loop, decisions.size(), [&](std::size_t i) {
    if (decisions[i].side != Fixing::in) return std::ptrdiff_t{0};
    return std::ranges::count_if(problem.conflicts.neighbours(decisions[i].edge), [&](EdgeId other) {
      Fixing found = Fixing::free;
      std::atomic_ref(fixings[other]).compare_exchange_strong(found, Fixing::out, std::memory_order_relaxed);
      return found == Fixing::in;
    });
  });
  return clashes == 0;
}

/// Also fixes out the edges within a component.
std::vector<Decision> sole_exits(const Graph& graph, std::span<const std::uint32_t> component,
                                 std::span<Fixing> fixings, const Loop& loop) {
  // Counting only to two keeps the tasks from writing to a large component's counter.
  std::vector<std::uint32_t> exits(graph.vertex_count);
  for_each_index(loop, fixings.size(), [&](std::size_t edge) {
    if (fixings[edge] != Fixing::free) return;
    const std::array sides{component[graph.ends[edge].u], component[graph.ends[edge].v]};
    if (sides[0] == sides[1]) return static_cast<void>(fixings[edge] = Fixing::out);
    for (const std::uint32_t side : sides) {
      if (const std::atomic_ref count(exits[side]); count.load(std::memory_order_relaxed) < 2)
        count.fetch_add(1, std::memory_order_relaxed);
    }
  });
  return collect<Decision>(loop, fixings.size(), [&](std::size_t edge, auto& out) {
    const auto [u, v] = graph.ends[edge];
    if (fixings[edge] == Fixing::free && (exits[component[u]] == 1 || exits[component[v]] == 1))
      out.push_back({static_cast<EdgeId>(edge), Fixing::in});
  });
}

}  // namespace

bool propagate_in_parallel(const Problem& problem, std::span<const Decision> decisions,
                           std::span<Fixing> fixings, const Loop& loop, Budget& budget) {
  Boruvka forest;
  const auto rank_of = [&](std::span<const EdgeId> edges) {
    return forest.forest_of(problem.graph, problem.weights, edges, loop).size();
  };
  std::vector<Decision> bridges;
  bool changed = false;
  do {
    changed = changed || !decisions.empty();
    if (!fix_all(problem, decisions, fixings, loop)) return false;
    const auto chosen =
        edges_where(problem.graph, loop, [&](EdgeId edge) { return fixings[edge] == Fixing::in; });
    if (rank_of(chosen) < chosen.size()) return false;
    decisions = bridges = sole_exits(problem.graph, forest.components(), fixings, loop);
  } while (!budget.poll(1 + problem.edge_count() / passed_edges_per_work) &&
           bridges.size() * edges_per_needed_bridge > problem.edge_count());
  return !changed || rank_of(edges_where(problem.graph, loop, [&](EdgeId edge) {
                       return fixings[edge] != Fixing::out;
                     })) == problem.tree_size();
}

}  // namespace stabletree
