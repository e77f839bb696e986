#include "core/presolve/parts.hpp"

#include <array>

#include "core/model/disjoint_sets.hpp"
#include "core/presolve/depth_first.hpp"

namespace stabletree {
namespace {

// So few conflicts of each edge link most of a conflict graph that is connected.
constexpr std::size_t sampled_neighbours = 2;
constexpr std::size_t links_per_poll = 4'096;
constexpr std::size_t links_per_work = 40;
constexpr std::size_t least_parallel_vertices = 4'096;

class Linking {
 public:
  Linking(const Problem& problem, std::size_t most_edges, Budget& budget)
      : problem_(problem),
        most_edges_(most_edges),
        budget_(budget),
        linked_(static_cast<std::uint32_t>(problem.edge_count())) {}

  /// Those from the `first` of each edge up to the `last`. These two say whether to go on.
  bool link_conflicts(std::size_t first, std::size_t last) {
    for (const EdgeId edge : problem_.edges()) {
      const auto neighbours = problem_.conflicts.neighbours(edge);
      for (std::size_t i = first; i < std::min(last, neighbours.size()); ++i) link(edge, neighbours[i]);
      if (!hopeful_) return false;
    }
    return true;
  }

  // Two edges share a cycle if and only if they lie in one block.
  bool link_cycles() {
    using Visit = DepthFirst::Visit;
    Incidence incidence;
    incidence.build(problem_.graph, problem_.edges());
    DepthFirst().run(
        problem_.graph, incidence, [](EdgeId /*edge*/) { return true; },
        [&](EdgeId edge, const Visit& visit) { link(edge, visit.via); },
        [&](const Visit& visit, const Visit& parent) {
          if (visit.low < parent.order) link(visit.via, parent.via);
          return hopeful_;
        });
    return hopeful_;
  }

  std::vector<std::vector<EdgeId>> parts() {
    std::vector<std::uint32_t> places(problem_.edge_count(), UINT32_MAX);
    std::vector<std::vector<EdgeId>> parts;
    for (const EdgeId edge : problem_.edges()) {
      std::uint32_t& place = places[linked_.find(static_cast<VertexId>(edge))];
      if (place == UINT32_MAX) place = static_cast<std::uint32_t>(parts.size());
      (place < parts.size() ? parts[place] : parts.emplace_back()).push_back(edge);
    }
    return parts;
  }

 private:
  void link(EdgeId a, EdgeId b) {
    const Ends ends{static_cast<VertexId>(a), static_cast<VertexId>(b)};
    if (linked_.unite(ends) && linked_.size_of(ends.u) > most_edges_) hopeful_ = false;
    if (++links_ % links_per_poll == 0 && budget_.poll(links_per_poll / links_per_work)) hopeful_ = false;
  }

  const Problem& problem_;
  const std::size_t most_edges_;
  Budget& budget_;
  DisjointSets linked_;
  std::size_t links_ = 0;
  bool hopeful_ = true;
};

// The problems share their vertices. In each half of them the other half is contracted, and so on.
void separate(std::span<Problem> problems, const Loop& loop) {  // NOLINT(misc-no-recursion)
  if (problems.size() < 2) return;
  const std::uint32_t vertices = problems[0].graph.vertex_count;
  const Loop halves_loop = vertices < least_parallel_vertices ? serial_loop : loop;
  const std::array halves{problems.first(problems.size() / 2), problems.subspan(problems.size() / 2)};
  std::array<DisjointSets, 2> joined;
  halves_loop(2, [&](std::size_t half) {
    joined[half].reset(vertices);
    for (const Problem& other : halves[1 - half]) {
      for (const Ends ends : other.graph.ends) joined[half].unite(ends);
    }
  });
  halves_loop(2, [&](std::size_t half) {
    std::vector<VertexId> labels;
    const std::uint32_t count = joined[half].label(labels);
    for (Problem& own : halves[half]) {
      own.graph.vertex_count = count;
      for (Ends& ends : own.graph.ends) ends = {labels[ends.u], labels[ends.v]};
    }
    separate(halves[half], loop);
  });
}

}  // namespace

std::vector<std::vector<EdgeId>> independent_parts(const Problem& problem, std::size_t most_edges,
                                                   Budget& budget) {
  Linking linking(problem, most_edges, budget);
  const bool found = linking.link_conflicts(0, sampled_neighbours) && linking.link_cycles() &&
                     linking.link_conflicts(sampled_neighbours, SIZE_MAX);
  return found ? linking.parts() : std::vector<std::vector<EdgeId>>();
}

std::vector<Problem> part_problems(const Problem& problem, std::span<const std::vector<EdgeId>> parts,
                                   const Loop& loop) {
  std::vector<EdgeId> places(problem.edge_count());
  std::vector<Problem> problems(parts.size());
  loop(parts.size(), [&](std::size_t i) {
    Problem& part = problems[i];
    part.unit = problem.unit;
    part.graph.vertex_count = problem.graph.vertex_count;
    for (const EdgeId edge : parts[i]) {
      places[edge] = static_cast<EdgeId>(part.edge_count());
      part.graph.ends.push_back(problem.graph.ends[edge]);
      part.weights.push_back(problem.weights[edge]);
    }
    part.conflicts = problem.conflicts.among(parts[i], places, loop);
  });
  separate(problems, loop);
  return problems;
}

}  // namespace stabletree
