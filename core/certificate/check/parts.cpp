#include "core/certificate/check/parts.hpp"

#include "core/certificate/check/components.hpp"

namespace stabletree::check {
namespace {

constexpr Index unlisted_edge = UINT32_MAX;

Components joined_by(std::span<const Minor> minors, Index vertices) {
  Components joined(vertices);
  for (const auto& [instance, state] : minors) {
    for (Index edge = 0; edge < state.size(); ++edge) {
      if (state[edge] != Side::out) joined.unite(instance.edges[edge].u, instance.edges[edge].v);
    }
  }
  return joined;
}

// The minors share these vertices. It contracts `joined`, and then in each half of them the other half.
void contract(std::span<Minor> minors, Index vertices, Components joined) {  // NOLINT(misc-no-recursion)
  std::vector<Index> labels(vertices);
  Index count = 0;
  for (Index vertex = 0; vertex < vertices; ++vertex)
    labels[vertex] = joined.find(vertex) == vertex ? count++ : 0;
  for (Minor& minor : minors) {
    minor.instance.vertices = count;
    for (Edge& edge : minor.instance.edges)
      edge = {labels[joined.find(edge.u)], labels[joined.find(edge.v)], 0};
  }
  if (minors.size() < 2) return;
  const std::span first = minors.first(minors.size() / 2);
  const std::span second = minors.subspan(first.size());
  Components by_first = joined_by(first, count);
  contract(first, count, joined_by(second, count));
  contract(second, count, std::move(by_first));
}

void keep_forest(Minor& minor) {
  Components forest(minor.instance.vertices);
  for (Index edge = 0; edge < minor.state.size(); ++edge) {
    const Edge& ends = minor.instance.edges[edge];
    if (minor.state[edge] == Side::in && !forest.unite(ends.u, ends.v)) minor.state[edge] = Side::free;
  }
}

}  // namespace

std::vector<Minor> minors_of(const Instance& instance, const Conflicts& conflicts, const State& state,
                             std::span<const std::vector<Index>> parts) {
  std::vector<Minor> minors(parts.size());
  std::vector<Index> owners(state.size(), unlisted_edge);
  std::vector<Index> places(state.size());
  for (Index i = 0; i < parts.size(); ++i) {
    for (const Index edge : parts[i]) {
      owners[edge] = i;
      places[edge] = static_cast<Index>(minors[i].state.size());
      minors[i].state.push_back(state[edge]);
      minors[i].instance.edges.push_back(instance.edges[edge]);
      for (const Index other : conflicts.neighbours(edge)) {
        if (owners[other] == i) minors[i].instance.conflicts.push_back({places[other], places[edge]});
      }
    }
  }
  Components joined(instance.vertices);
  for (Index edge = 0; edge < state.size(); ++edge) {
    if (owners[edge] == unlisted_edge && state[edge] != Side::out)
      joined.unite(instance.edges[edge].u, instance.edges[edge].v);
  }
  contract(minors, instance.vertices, std::move(joined));
  std::ranges::for_each(minors, keep_forest);
  return minors;
}

}  // namespace stabletree::check
