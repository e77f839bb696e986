#include "tools/program/tree_check.hpp"

#include <numeric>

#include "core/io/solution_file.hpp"

namespace stabletree::cli {

CheckedTree check_tree(const Instance& instance, const Source& solution) {
  // Any list of as many edges as there are vertices has a fault, so there is no need to read on.
  const std::vector<ListedEdge> listed = parse_solution(solution, instance.vertices);
  const auto fault = [&](const ListedEdge& edge, std::string_view cause) {
    return CheckedTree{
        fmt::format("{}:{}: the edge {} {} {}", solution.name, edge.line, edge.ends.u, edge.ends.v, cause),
        {}};
  };

  std::vector<std::uint32_t> parent(instance.vertices);
  std::iota(parent.begin(), parent.end(), 0U);
  const auto root = [&](std::uint32_t vertex) {
    while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };

  const EdgeIndex index(instance);
  std::vector<const ListedEdge*> chosen(instance.edges.size(), nullptr);
  CheckedTree tree;
  for (const ListedEdge& entry : listed) {
    const std::uint32_t edge = index.find(entry.ends);
    if (edge == EdgeIndex::absent) return fault(entry, "is not in the graph");
    if (chosen[edge] != nullptr)
      return fault(entry, fmt::format("is repeated from line {}", chosen[edge]->line));
    const std::uint32_t u = root(instance.edges[edge].u);
    const std::uint32_t v = root(instance.edges[edge].v);
    if (u == v) return fault(entry, "closes a cycle");
    parent[u] = v;
    chosen[edge] = &entry;
    tree.edges.push_back(edge);
  }
  if (listed.size() + 1 != instance.vertices) {
    return {fmt::format("{}: a spanning tree has {} edges, but the file lists {}", solution.name,
                        instance.vertices - 1, listed.size()),
            {}};
  }
  for (const auto [first, second] : instance.conflicts) {
    if (chosen[first] == nullptr || chosen[second] == nullptr) continue;
    const ListedEdge& other = *chosen[first];
    return fault(*chosen[second], fmt::format("conflicts with the edge {} {} on line {}", other.ends.u,
                                              other.ends.v, other.line));
  }
  return tree;
}

}  // namespace stabletree::cli
