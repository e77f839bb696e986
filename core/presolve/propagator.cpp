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

// Tarjan's search, with its own stack. Lists the free bridges, and returns whether the graph is connected.
bool Propagator::find_bridges(std::span<const Fixing> fixings) {
  const Graph& graph = problem_.graph;
  bridges_.clear();
  order_.assign(graph.vertex_count, 0);
  std::uint32_t visited = order_[0] = 1;
  stack_.assign(1, {VertexId{0}, no_edge, 0, 1});
  while (!stack_.empty()) {
    Visit& visit = stack_.back();
    const auto edges = incidence_.at(visit.vertex);
    if (visit.next == edges.size()) {
      const Visit done = visit;
      stack_.pop_back();
      if (stack_.empty()) break;
      stack_.back().low = std::min(stack_.back().low, done.low);
      if (done.low == order_[done.vertex] && fixings[done.via] == Fixing::free) bridges_.push_back(done.via);
      continue;
    }
    const EdgeId edge = edges[visit.next++];
    if (fixings[edge] == Fixing::out || edge == visit.via) continue;
    const VertexId other = graph.ends[edge].other(visit.vertex);
    if (order_[other] != 0) {
      visit.low = std::min(visit.low, order_[other]);
    } else {
      order_[other] = ++visited;
      stack_.push_back({other, edge, 0, visited});
    }
  }
  return visited == graph.vertex_count;
}

}  // namespace stabletree
