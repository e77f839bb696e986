#include "core/sat/rotation.hpp"

#include "core/model/disjoint_sets.hpp"

namespace stabletree::sat {
namespace {

class Rotation {
 public:
  Rotation(const Minor& minor, std::vector<bool> known)
      : minor_(minor),
        of_edge_(group_by<std::uint32_t>(serial_loop, minor.conflicts.size(), minor.graph.edge_count(),
                                         [&](std::size_t i, const auto& put) {
                                           const auto [a, b] = minor.conflicts[i];
                                           put(a, static_cast<std::uint32_t>(i));
                                           if (a != b) put(b, static_cast<std::uint32_t>(i));
                                         })),
        known_(std::move(known)) {}

  std::vector<std::uint32_t> run(std::vector<EdgeId> tree, Budget& budget) && {
    choose(tree);
    std::vector<std::uint32_t> held;
    for (std::uint32_t i = 0; i < minor_.conflicts.size(); ++i) {
      if (chosen_[minor_.conflicts[i].first] && chosen_[minor_.conflicts[i].second]) held.push_back(i);
    }
    if (held.size() == 1) note(held.front(), std::move(tree));
    while (!open_.empty() &&
           !budget.poll(1 + (minor_.graph.edge_count() + minor_.conflicts.size() / 4) / 50)) {
      const auto [conflict, witness] = std::move(open_.back());
      open_.pop_back();
      exchange(witness, EdgeId{minor_.conflicts[conflict].first});
      exchange(witness, EdgeId{minor_.conflicts[conflict].second});
    }
    return std::move(needed_);
  }

 private:
  void choose(std::span<const EdgeId> edges) {
    chosen_.assign(minor_.graph.edge_count(), false);
    for (const EdgeId edge : edges) chosen_[edge] = true;
  }

  void note(std::uint32_t conflict, std::vector<EdgeId> tree) {
    known_[needed_.emplace_back(conflict)] = true;
    open_.emplace_back(conflict, std::move(tree));
  }

  /// Without the leaving edge, the forest holds no conflict.
  void exchange(std::vector<EdgeId> forest, EdgeId leaving) {
    std::erase(forest, leaving);
    choose(forest);
    DisjointSets sides(minor_.graph.vertex_count);
    for (const EdgeId edge : forest) sides.unite(minor_.graph.ends[edge]);
    for (const EdgeId edge : minor_.graph.edges()) {
      if (sides.find(minor_.graph.ends[edge].u) == sides.find(minor_.graph.ends[edge].v)) continue;
      const auto is_held = [&](std::uint32_t i) {
        const auto [a, b] = minor_.conflicts[i];
        return a == b || chosen_[a] || chosen_[b];
      };
      if (std::ranges::count_if(of_edge_[edge], is_held) != 1) continue;
      const std::uint32_t conflict = *std::ranges::find_if(of_edge_[edge], is_held);
      if (known_[conflict]) continue;
      note(conflict, forest);
      open_.back().second.push_back(edge);
    }
  }

  const Minor& minor_;
  const Groups<std::uint32_t> of_edge_;
  std::vector<bool> known_;
  std::vector<bool> chosen_;
  std::vector<std::uint32_t> needed_;
  std::vector<std::pair<std::uint32_t, std::vector<EdgeId>>> open_;
};

}  // namespace

std::vector<std::uint32_t> needed_conflicts(const Minor& minor, std::vector<EdgeId> tree,
                                            std::vector<bool> known, Budget& budget) {
  return Rotation(minor, std::move(known)).run(std::move(tree), budget);
}

}  // namespace stabletree::sat
