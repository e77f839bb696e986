#include "parallel/search/batch.hpp"

#include <algorithm>

#include "core/search/semidefinite_node.hpp"

namespace stabletree {

Batch::Batch(const SearchSpace& space, const Goal& goal)
    : records_(space.proof.sink()),
      space_(space),
      threshold_(goal.threshold()),
      margin_(goal.margin()),
      outweighs_(space.ranks.empty() ? nullptr : goal.comparison()) {
  space_.proof = space.proof.into(records_.sink());
}

void Batch::expand(const Node& origin, Workspaces& workspaces, std::size_t quota, Work work, Budget& budget) {
  const Workspaces::Lease expander = workspaces.lease();
  std::swap(expander->experience, experience);
  const auto later = [](const Node& a, const Node& b) { return a.bound > b.bound; };
  while (nodes < quota && budget.spent() < work && !budget.exhausted()) {
    // A child may still hold the search's bound down, and then must not wait for another job.
    const bool waiting = taken < given.size();
    if (kept.empty() && !open.empty() &&
        open.front().bound < (waiting ? given[given.size() - taken - 1].bound : horizon)) {
      std::ranges::pop_heap(open, later);
      kept.push_back(std::move(open.back()));
      open.pop_back();
    }
    if (kept.empty() && !waiting) break;
    std::optional<Node> own;
    if (!kept.empty()) {
      own = std::move(kept.back());
      kept.pop_back();
    }
    const Node& node = own ? *own : given[given.size() - ++taken];
    if (node.bound > threshold_) continue;
    ++nodes;
    Children unshared;
    if (node.semidefinite) {
      ++semidefinite_nodes;
      expand_semidefinite(space_, node, *this, workspaces.platform.loop, budget, unshared);
    }
    auto& [children, count] =
        node.semidefinite ? unshared : expander->expand(space_, origin, node, *this, budget);
    // A copy has no spare capacity, and leaves the expander its own.
    for (std::size_t i = count; i-- > 0;) {
      const bool next = (plunging && i == 0) || children[i].bound > shared_up_to;
      (next ? kept : open).push_back(children[i]);
      if (!next) std::ranges::push_heap(open, later);
    }
  }
  std::swap(expander->experience, experience);
}

void Batch::offer(std::span<const EdgeId> solution, Cost cost) {
  if (cost > threshold_) return;
  solutions_.emplace_back(std::vector(solution.begin(), solution.end()), cost);
  if (space_.ranks.empty()) threshold_ = cost - margin_;
}

void Batch::hand_over(Goal& goal) {
  records_.flush();
  for (const auto& [solution, cost] : solutions_) {
    if (cost - margin_ < goal.threshold()) goal.offer(solution, cost);
  }
  if (goal.threshold() > threshold_)
    throw std::logic_error("stabletree has a defect: a search pruned by a solution that was refused");
}

}  // namespace stabletree
