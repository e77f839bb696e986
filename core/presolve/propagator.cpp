#include "core/presolve/propagator.hpp"

#include <algorithm>

namespace stabletree {
namespace {

constexpr Work edges_per_work = 80;

}  // namespace

bool Propagator::close(std::span<const Decision> decisions, std::span<Fixing> fixings, Budget& budget) {
  for (const Decision decision : decisions) {
    if (!fix(decision, fixings)) return false;
  }
  // Once is enough, since a bridge lies on no cycle.
  if (!remove_cycles(fixings)) return false;
  do {
    if (!find_bridges(fixings)) return false;
    removed_ = false;
    for (const EdgeId bridge : bridges_) {
      if (!fix({bridge, Fixing::in}, fixings)) return false;
    }
  } while (!budget.poll(1 + problem_.edge_count() / edges_per_work) && removed_);
  return !removed_ || find_bridges(fixings);  // even when stopped, no method may get a disconnected graph
}

bool Propagator::fix(Decision decision, std::span<Fixing> fixings) {
  if (fixings[decision.edge] != Fixing::free) return fixings[decision.edge] == decision.side;
  fixings[decision.edge] = decision.side;
  if (decision.side == Fixing::out) return true;
  // No neighbour is in, or this edge would not have been free.
  for (const EdgeId other : problem_.conflicts.neighbours(decision.edge)) {
    removed_ = removed_ || fixings[other] == Fixing::free;
    fixings[other] = Fixing::out;
  }
  return true;
}

bool Propagator::remove_cycles(std::span<Fixing> fixings) {
  const Graph& graph = problem_.graph;
  components_.reset(graph.vertex_count);
  for (const EdgeId edge : graph.edges()) {
    if (fixings[edge] == Fixing::in && !components_.unite(graph.ends[edge])) return false;
  }
  for (const EdgeId edge : graph.edges()) {
    if (fixings[edge] == Fixing::free &&
        components_.find(graph.ends[edge].u) == components_.find(graph.ends[edge].v)) {
      fixings[edge] = Fixing::out;
    }
  }
  return true;
}

// Lists the free bridges, and returns whether the graph is connected.
bool Propagator::find_bridges(std::span<const Fixing> fixings) {
  using Visit = DepthFirst::Visit;
  bridges_.clear();
  const std::uint32_t met = search_.run(
      problem_.graph, incidence_, [&](EdgeId edge) { return fixings[edge] != Fixing::out; },
      [](EdgeId /*edge*/, const Visit& /*visit*/) {},
      [&](const Visit& visit, const Visit& /*parent*/) {
        if (visit.low == visit.order && fixings[visit.via] == Fixing::free) bridges_.push_back(visit.via);
        return true;
      });
  return met == problem_.graph.vertex_count;
}

}  // namespace stabletree
