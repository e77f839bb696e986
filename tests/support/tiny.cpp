#include "tests/support/tiny.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>

#include "core/model/disjoint_sets.hpp"
#include "core/support/random.hpp"
#include "core/weights/scale.hpp"

namespace stabletree::test {
namespace {

void extend(const ConflictGraph& conflicts, std::uint32_t size, EdgeSet& set, std::vector<EdgeSet>& sets) {
  if (set.size() == size) {
    sets.push_back(set);
    return;
  }
  for (std::uint32_t next = set.empty() ? 0 : set.back() + 1; next < conflicts.edge_count(); ++next) {
    if (std::any_of(set.begin(), set.end(),
                    [&](EdgeId edge) { return conflicts.adjacent(edge, EdgeId{next}); })) {
      continue;
    }
    set.push_back(EdgeId{next});
    extend(conflicts, size, set, sets);
    set.pop_back();
  }
}

std::vector<EdgeSet> acyclic_only(const Graph& graph, std::vector<EdgeSet> sets) {
  std::erase_if(sets, [&](const EdgeSet& set) {
    DisjointSets components(graph.vertex_count);
    return !std::all_of(set.begin(), set.end(),
                        [&](EdgeId edge) { return components.unite(graph.ends[edge]); });
  });
  return sets;
}

}  // namespace

Instance random_instance(std::uint32_t vertices, std::uint32_t edges, std::uint32_t conflicts,
                         std::uint64_t seed, std::uint32_t heaviest) {
  Random random(seed, 1);
  Instance instance;
  instance.name = "random";
  instance.vertices = vertices;
  std::set<std::pair<std::uint32_t, std::uint32_t>> taken;
  const auto add = [&](std::uint32_t u, std::uint32_t v) {
    if (u != v && taken.insert(std::minmax(u, v)).second)
      instance.edges.push_back({u, v, 1 + random.below(heaviest)});
  };
  for (std::uint32_t vertex = 1; vertex < vertices; ++vertex) add(random.below(vertex), vertex);
  while (instance.edges.size() < edges) {
    const std::uint32_t u = random.below(vertices);
    add(u, random.below(vertices));
  }
  random.shuffle(std::span(instance.edges));
  while (edges > 1 && instance.conflicts.size() < conflicts) {
    const Conflict conflict{random.below(edges), random.below(edges)};
    if (conflict.first != conflict.second) instance.conflicts.push_back(conflict);
  }
  return instance;
}

Instance tiny_instance(std::uint64_t seed) {
  Random random(seed);
  const std::uint32_t vertices = seed % 50 == 0 ? 1 + random.below(3) : 4 + random.below(5);
  const std::uint32_t most = std::min(16U, vertices * (vertices - 1) / 2);
  const std::uint32_t spare = most - (vertices - 1);
  const std::uint32_t missing = random.below(spare + 1);
  const std::uint32_t edges = most - std::min(missing, random.below(spare + 1));
  const std::uint32_t conflicts = random.below(2 * (edges + 2 - vertices) + 1);
  const std::uint32_t heaviest = random.below(3) == 0 ? 3 : 100;
  Instance instance = random_instance(vertices, edges, conflicts, seed, heaviest);
  const std::int64_t shift = random.below(4) == 0 ? heaviest / 2 + 1 : 0;
  const std::int64_t factor = random.below(4) == 0 ? 5 : 1;
  for (Edge& edge : instance.edges) edge.weight = (edge.weight - shift) * factor;
  instance.decimals = random.below(4) == 0 ? 2 : 0;
  if (random.below(50) == 0) ++instance.vertices;
  return instance;
}

void append_block(Instance& chain, const Instance& block) {
  const auto first_edge = static_cast<std::uint32_t>(chain.edges.size());
  const std::uint32_t first = chain.vertices - 1;
  for (const Edge& edge : block.edges) chain.edges.push_back({first + edge.u, first + edge.v, edge.weight});
  for (const auto [a, b] : block.conflicts) chain.conflicts.push_back({first_edge + a, first_edge + b});
  chain.vertices += block.vertices - 1;
}

Problem problem_of(const Instance& instance) { return make_problem(instance, Scale(instance)); }

std::vector<EdgeSet> all_stable_sets(const ConflictGraph& conflicts, std::uint32_t size) {
  std::vector<EdgeSet> sets;
  EdgeSet set;
  extend(conflicts, size, set, sets);
  return sets;
}

std::vector<EdgeSet> all_spanning_trees(const Graph& graph) {
  return acyclic_only(graph, all_stable_sets(ConflictGraph(graph.edge_count(), {}), graph.tree_size()));
}

std::vector<EdgeSet> all_stable_trees(const Problem& problem) {
  return acyclic_only(problem.graph, all_stable_sets(problem.conflicts, problem.tree_size()));
}

Cost cheapest(const std::vector<EdgeSet>& sets, std::span<const Cost> costs,
              std::span<const Decision> decisions) {
  Cost least = infinite_cost;
  for (const EdgeSet& set : sets) {
    const auto agrees = [&](Decision decision) {
      return std::binary_search(set.begin(), set.end(), decision.edge) == (decision.side == Fixing::in);
    };
    if (std::all_of(decisions.begin(), decisions.end(), agrees))
      least = std::min(least, total_cost(costs, set));
  }
  return least;
}

std::optional<double> brute_force_optimum(const Instance& instance) {
  std::vector<Cost> weights;
  for (const Edge& edge : instance.edges) weights.push_back(edge.weight);
  const Cost optimum = cheapest(all_stable_trees(problem_of(instance)), weights);
  if (!is_finite(optimum)) return std::nullopt;
  return static_cast<double>(optimum) / std::pow(10.0, instance.decimals);
}

std::filesystem::path source_folder() { return STABLETREE_SOURCE_DIR; }

std::optional<std::filesystem::path> benchmark_folder() {
  const char* const named = std::getenv("STABLETREE_BENCHMARK");
  const std::filesystem::path folder =
      named != nullptr && *named != '\0' ? named : source_folder() / "build/benchmark";
  if (!std::filesystem::exists(folder / "reference.csv")) return std::nullopt;
  return folder;
}

}  // namespace stabletree::test
