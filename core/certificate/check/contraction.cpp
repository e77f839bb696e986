#include "core/certificate/check/contraction.hpp"

#include <utility>

namespace stabletree::check {

Contraction::Contraction(const Instance& instance, State state)
    : instance_(instance),
      state_(std::move(state)),
      fixed_(instance.vertices),
      component_count_(instance.vertices),
      degrees_(instance.vertices),
      seen_(state_.size()),
      tallies_(instance.vertices),
      forest_(instance.vertices) {
  for (Index edge = 0; edge < state_.size(); ++edge) {
    const Edge& ends = instance.edges[edge];
    if (state_[edge] == Side::in && fixed_.unite(ends.u, ends.v)) --component_count_;
  }
  for (Index edge = 0; edge < state_.size(); ++edge) {
    const Index u = fixed_.find(instance.edges[edge].u);
    const Index v = fixed_.find(instance.edges[edge].v);
    if (state_[edge] != Side::free || u == v) continue;
    ++degrees_[u];
    ++degrees_[v];
  }
}

Index Contraction::count_fixed(std::span<const Index> members) {
  Index count = 0;
  for (const Index edge : members) {
    require(!seen_[edge], "a row about trees names an edge twice");
    seen_[edge] = true;
    count += state_[edge] == Side::in ? 1 : 0;
  }
  for (const Index edge : members) seen_[edge] = false;
  return count;
}

Index Contraction::most_held(std::span<const Index> members) {
  Index count = count_fixed(members);
  std::vector<Index> touched;
  for (const Index edge : members) {
    if (state_[edge] != Side::free) continue;
    const Index u = touched.emplace_back(fixed_.find(instance_.edges[edge].u));
    const Index v = touched.emplace_back(fixed_.find(instance_.edges[edge].v));
    count += forest_.unite(u, v) ? 1 : 0;
  }
  forest_.isolate(touched);
  return count;
}

// Hang the tree from a vertex that is not among them: each of the others has an edge to its parent.
Index Contraction::least_held(std::span<const Index> members) {
  const Index fixed = count_fixed(members);
  std::vector<Index> touched;
  for (const Index edge : members) {
    const Index u = fixed_.find(instance_.edges[edge].u);
    const Index v = fixed_.find(instance_.edges[edge].v);
    if (state_[edge] != Side::free || u == v) continue;
    ++tallies_[touched.emplace_back(u)];
    ++tallies_[touched.emplace_back(v)];
  }
  Index covered = 0;
  for (const Index vertex : touched)
    covered += std::exchange(tallies_[vertex], 0) == degrees_[vertex] ? 1 : 0;
  return fixed + std::min(covered, component_count_ - 1);
}

}  // namespace stabletree::check
