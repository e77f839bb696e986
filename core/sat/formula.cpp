#include "core/sat/formula.hpp"

#include <array>

namespace stabletree::sat {

Formula::Formula(const Minor& minor, bool selectable) : minor_(minor), selectable_(selectable) {
  const Graph& graph = minor.graph;
  incidence_.build(graph, graph.edges());
  for (const EdgeId edge : graph.edges()) {
    const Literal x = chosen(edge);
    add({-x, x + 1, x + 2});
    add({x, -(x + 1)});
    add({x, -(x + 2)});
    add({-(x + 1), -(x + 2)});
    if (graph.ends[edge].u == graph.ends[edge].v) add({-x});
  }
  for (const EdgeId edge : incidence_.at(minor.root)) add({-arc(edge, minor.root)});
  for (const VertexId vertex : graph.vertices()) {
    if (vertex != minor.root) add_leaving(std::array{vertex});
  }
  for (std::size_t i = 0; i < minor.conflicts.size(); ++i) {
    const auto [a, b] = minor.conflicts[i];
    if (selectable) literals_.push_back(-selector(i));
    a == b ? add({-chosen(a)}) : add({-chosen(a), -chosen(b)});
  }
}

void Formula::add(std::initializer_list<Literal> clause) {
  literals_.insert(literals_.end(), clause);
  literals_.push_back(0);
}

void Formula::add_leaving(std::span<const VertexId> ascending) {
  for (const VertexId vertex : ascending) {
    for (const EdgeId edge : incidence_.at(vertex)) {
      if (!std::ranges::binary_search(ascending, minor_.graph.ends[edge].other(vertex)))
        literals_.push_back(arc(edge, vertex));
    }
  }
  literals_.push_back(0);
}

void Formula::add_cut(std::vector<VertexId> set) {
  std::ranges::sort(set);
  add_leaving(cuts_.emplace_back(std::move(set)));
}

}  // namespace stabletree::sat
