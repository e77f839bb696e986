#include "core/heuristic/assembly.hpp"

#include <algorithm>
#include <array>
#include <tuple>
#include <unordered_map>

#include "core/model/disjoint_sets.hpp"
#include "core/tree/boruvka.hpp"

namespace stabletree {
namespace {

// The faults fall severalfold a round if conflicts are sparse enough for this to work at all.
constexpr int most_rounds = 30;
// It gives up if so many are left, and a round has not even removed a quarter.
constexpr std::size_t many_faults = 30;
// Enough that a component seldom loses them all to conflicts, or to its neighbours.
constexpr std::size_t joining_choices = 16;
constexpr std::size_t tree_edges_per_work = 10;

class Assembly {
 public:
  Assembly(const Problem& problem, std::span<const EdgeId> edges, const Loop& loop)
      : problem_(problem), loop_(loop), chosen_(problem.edge_count()) {
    for_each_index(loop, chosen_.size(), [&](std::size_t edge) { chosen_[edge] = 0; });
    for_each_index(loop, edges.size(), [&](std::size_t i) { chosen_[edges[i]] = 1; });
    edges_ = collect<EdgeId>(loop, edges.size(), [&](std::size_t i, auto& out) {
      const auto outranks = [&](EdgeId other) { return chosen_[other] != 0 && lighter(other, edges[i]); };
      if (std::ranges::none_of(problem.conflicts.neighbours(edges[i]), outranks)) out.push_back(edges[i]);
    });
    for_each_index(loop, edges.size(), [&](std::size_t i) { chosen_[edges[i]] = 0; });
  }

  /// One round. Returns how many edges it took by force; with none, the edges span the graph. So they do
  /// unless those are `ejecting`.
  std::size_t mend(bool ejecting, Budget& budget) {
    keep_forest();
    const auto component = boruvka_.components();
    DisjointSets joined(static_cast<std::uint32_t>(problem_.graph.vertex_count - edges_.size()));
    const auto ends_of = [&](EdgeId edge) {
      return Ends{VertexId{component[problem_.graph.ends[edge].u]},
                  VertexId{component[problem_.graph.ends[edge].v]}};
    };
    std::vector<EdgeId> open = open_edges();
    std::ranges::sort(open, [&](EdgeId a, EdgeId b) { return lighter(a, b); });
    for (const EdgeId edge : open) {
      const Ends ends = ends_of(edge);
      if (joined.find(ends.u) != joined.find(ends.v) && resistance(edge) == 0 && joined.unite(ends))
        take(edge);
    }
    budget.poll(1 + (edges_.size() + problem_.edge_count() / 10) / tree_edges_per_work);
    const std::size_t faults = problem_.tree_size() - edges_.size();
    if (faults == 0) return 0;

    std::vector<VertexId> label;
    joined.label(label);
    auto forcible = collect<std::tuple<std::size_t, Cost, EdgeId>>(
        loop_, problem_.edge_count(), [&](std::size_t i, auto& out) {
          const auto edge = static_cast<EdgeId>(i);
          if (label[ends_of(edge).u] != label[ends_of(edge).v])
            out.emplace_back(resistance(edge), problem_.weights[edge], edge);
        });
    std::ranges::sort(forcible);
    for (const auto& [resisted, weight, edge] : forcible) {
      if (!joined.unite(ends_of(edge))) continue;
      take(edge);
      if (!ejecting) continue;
      for (const EdgeId other : problem_.conflicts.neighbours(edge)) chosen_[other] = 0;
      ++forced_[edge];
    }
    std::erase_if(edges_, [&](EdgeId edge) { return std::exchange(chosen_[edge], 0) == 0; });
    return faults;
  }

  std::vector<EdgeId> take_edges() { return std::move(edges_); }

 private:
  bool lighter(EdgeId a, EdgeId b) const {
    return std::pair(problem_.weights[a], a) < std::pair(problem_.weights[b], b);
  }

  void take(EdgeId edge) {
    chosen_[edge] = 1;
    edges_.push_back(edge);
  }

  /// What it takes to eject the chosen edges that conflict with this one.
  std::size_t resistance(EdgeId edge) const {
    std::size_t sum = 0;
    for (const EdgeId other : problem_.conflicts.neighbours(edge)) {
      if (chosen_[other] == 0) continue;
      const auto found = forced_.find(other);
      sum += 1 + (found != forced_.end() ? found->second : 0);
    }
    return sum;
  }

  /// Drops the edges that close cycles, and marks the others as chosen.
  void keep_forest() {
    edges_ = boruvka_.forest_of(problem_.graph, problem_.weights, edges_, loop_);
    for_each_index(loop_, edges_.size(), [&](std::size_t i) { chosen_[edges_[i]] = 1; });
  }

  /// Edges between components that conflict with no chosen one. Most edges may cross, so these are only the
  /// few lightest that leave each component, and a later round finds the others.
  std::vector<EdgeId> open_edges() const {
    const auto component = boruvka_.components();
    // A component keeps the lightest edge of each remainder by `joining_choices`.
    std::vector<Cost> lightest(joining_choices * (problem_.graph.vertex_count - edges_.size()),
                               infinite_cost);
    const auto places = [&](std::size_t edge) {
      const auto [u, v] = problem_.graph.ends[edge];
      return std::array{joining_choices * component[u] + edge % joining_choices,
                        joining_choices * component[v] + edge % joining_choices};
    };
    const auto candidates = collect<EdgeId>(loop_, problem_.edge_count(), [&](std::size_t edge, auto& out) {
      const auto [a, b] = places(edge);
      const Cost weight = problem_.weights[edge];
      const auto held = [&](std::size_t place) {
        return std::atomic_ref(lightest[place]).load(std::memory_order_relaxed);
      };
      if (a == b || weight > std::max(held(a), held(b)) || resistance(static_cast<EdgeId>(edge)) > 0) return;
      lower_atomically(lightest[a], weight);
      lower_atomically(lightest[b], weight);
      out.push_back(static_cast<EdgeId>(edge));
    });
    return collect<EdgeId>(loop_, candidates.size(), [&](std::size_t i, auto& out) {
      const auto [a, b] = places(candidates[i]);
      if (problem_.weights[candidates[i]] <= std::max(lightest[a], lightest[b])) out.push_back(candidates[i]);
    });
  }

  const Problem& problem_;
  const Loop& loop_;
  std::vector<EdgeId> edges_;
  Buffer<std::uint8_t> chosen_;
  std::unordered_map<std::uint32_t, std::size_t> forced_;  // how often
  Boruvka boruvka_;
};

}  // namespace

std::vector<EdgeId> assemble_tree(const Problem& problem, std::span<const EdgeId> edges, const Loop& loop,
                                  Budget& budget, bool ejecting) {
  Assembly assembly(problem, edges, loop);
  std::size_t before = problem.edge_count();
  for (int round = 0; !budget.poll(); ++round) {
    const std::size_t faults = assembly.mend(ejecting, budget);
    if (faults == 0 || !ejecting) return assembly.take_edges();
    const bool slow = 4 * faults > 3 * std::exchange(before, faults) && faults >= many_faults && round > 0;
    ejecting = !slow && round < most_rounds;
  }
  return {};
}

}  // namespace stabletree
