#include "core/certificate/check/refutation.hpp"

#include <array>

#include "core/certificate/check/clauses.hpp"
#include "core/certificate/check/components.hpp"

namespace stabletree::check {
namespace {

constexpr Index absent = UINT32_MAX;

struct GroupGraph {
  GroupGraph(Input& input, const Instance& instance, const EdgeNames& names)
      : groups(input.below(std::size_t{instance.vertices} + 1)),
        root(input.below(groups)),
        place(instance.edges.size(), absent),
        arcs(groups) {
    for (Index count = input.below(UINT32_MAX / 8); count > 0; --count) {
      const Index edge = edges.emplace_back(names.read(input));
      require(place[edge] == absent, "a refutation lists an edge twice");
      place[edge] = static_cast<Index>(ends.size());
      const auto [u, v] = ends.emplace_back(std::array{input.below(groups), input.below(groups)});
      arcs[u].push_back({v, chosen(edge) + 2});
      arcs[v].push_back({u, chosen(edge) + 4});
    }
  }

  /// The variables of the edge's two arcs follow its own.
  Literal chosen(Index edge) const { return 2 * (3 * place[edge] + 1); }

  struct Arc {
    Index head;
    Literal literal;
  };

  Index groups;
  Index root;
  std::vector<Index> place;  // for each edge of the instance
  std::vector<Index> edges;
  std::vector<std::array<Index, 2>> ends;
  std::vector<std::vector<Arc>> arcs;  // from each group
};

void verify_groups(const GroupGraph& graph, const Instance& instance, const State& state) {
  Components joined(instance.vertices);
  for (Index edge = 0; edge < state.size(); ++edge) {
    if (state[edge] != Side::out && graph.place[edge] == absent)
      joined.unite(instance.edges[edge].u, instance.edges[edge].v);
  }
  std::vector<Index> group(instance.vertices, absent);
  std::vector<bool> empty(graph.groups, true);
  const auto put = [&](Index vertex, Index label) {
    Index& known = group[joined.find(vertex)];
    require(known == absent || known == label, "a refutation leaves out an edge between two groups");
    known = label;
    empty[label] = false;
  };
  for (const Index edge : graph.edges) {
    const auto [u, v] = graph.ends[graph.place[edge]];
    if (u == v && state[edge] == Side::out) continue;  // the solver makes a loop of a forbidden edge
    put(instance.edges[edge].u, u);
    put(instance.edges[edge].v, v);
  }
  require(std::ranges::count(empty, true) == 0, "a refutation has an empty group");
}

std::vector<Literal> leaving(const GroupGraph& graph, const std::vector<Index>& ascending) {
  require(!ascending.empty() && !std::ranges::binary_search(ascending, graph.root),
          "a cut of a refutation is empty or holds the root");
  std::vector<Literal> clause;
  for (const Index group : ascending) {
    for (const auto [head, literal] : graph.arcs[group]) {
      if (!std::ranges::binary_search(ascending, head)) clause.push_back(literal);
    }
  }
  return clause;
}

void state_premises(const GroupGraph& graph, const State& state, const Conflicts& conflicts,
                    Clauses& clauses) {
  const auto no = [](Literal literal) { return literal ^ 1U; };
  for (const Index edge : graph.edges) {
    const Literal x = graph.chosen(edge);
    clauses.add({no(x), x + 2, x + 4});
    clauses.add({x, no(x + 2)});
    clauses.add({x, no(x + 4)});
    clauses.add({no(x + 2), no(x + 4)});
    const auto [u, v] = graph.ends[graph.place[edge]];
    if (u == v || state[edge] == Side::out) clauses.add({no(x)});
    for (const Index other : conflicts.neighbours(edge)) {
      if (edge < other && graph.place[other] != absent) clauses.add({no(x), no(graph.chosen(other))});
    }
  }
  for (const GroupGraph::Arc& arc : graph.arcs[graph.root]) clauses.add({no(arc.literal)});
  for (Index group = 0; group < graph.groups; ++group) {
    if (group != graph.root) clauses.add(leaving(graph, {group}));
  }
}

}  // namespace

void read_refutation(Input& input, const Instance& instance, const EdgeNames& names, const State* state,
                     const Conflicts& conflicts) {
  const GroupGraph graph(input, instance, names);
  Clauses clauses(3 * graph.edges.size() + 1);
  if (state != nullptr) {
    verify_groups(graph, instance, *state);
    state_premises(graph, *state, conflicts, clauses);
  }
  for (Index cuts = input.count(); cuts > 0; --cuts) {
    std::vector<Index> set;
    for (Index count = input.count(), last = 0; count > 0; --count)
      set.push_back(last += input.below(graph.groups - last));
    clauses.add(leaving(graph, set));
  }
  for (std::uint8_t kind = input.byte(); kind != 'e'; kind = input.byte()) {
    require(kind == 'a' || kind == 'd', "a refutation has a step of no known kind");
    std::vector<Literal> clause;
    while (const Literal literal = input.below(clauses.literal_count())) clause.push_back(literal);
    if (state == nullptr) continue;
    require(kind == 'd' || clauses.implies(clause), "a learned clause does not follow");
    kind == 'd' ? clauses.remove(std::move(clause)) : clauses.add(std::move(clause));
  }
  require(state == nullptr || clauses.contradictory(), "a refutation ends without a contradiction");
}

}  // namespace stabletree::check
