#include "core/search/semidefinite_node.hpp"

#include <algorithm>

#include "core/model/reduction.hpp"
#include "core/tree/kruskal.hpp"

namespace stabletree {
namespace {

// A warm node has gained most of what it will after one round. A cold one needs more.
constexpr std::uint32_t last_iteration = 3 * Semidefinite::round_length;
constexpr std::uint32_t first_warm_iteration = last_iteration - Semidefinite::round_length;
// With so few free edges for each that is still to pick, the linear search is quicker.
constexpr double least_choice = 1.6;

class SemidefiniteNode {
 public:
  SemidefiniteNode(const SearchSpace& space, const Node& node, Goal& goal)
      : space_(space),
        goal_(goal),
        reduction_(reduce(*space.problem, fixings_of(node))),
        narrowed_{
            .bound = node.bound, .semidefinite = true, .step = node.step, .edges = node.edges, .warm = {}} {}

  bool connected() { return is_finite(kruskal_.solve(problem().graph, problem().weights)); }

  bool suits_linear_search() const {
    const bool near_tie =
        !space_.ranks.empty() && narrowed_.bound + Cost{space_.size + 1} * problem().unit > goal_.threshold();
    return near_tie || static_cast<double>(problem().edge_count()) <= least_choice * problem().tree_size() ||
           problem().conflicts.is_stable(kruskal_.tree());
  }

  void leave_to_linear_search(Children& children) {
    narrowed_.semidefinite = false;
    children.nodes[children.count++] = narrowed_;
  }

  /// Says whether it finished.
  bool solve(std::span<const std::uint16_t> warm, const Loop& loop, Budget& budget) {
    if (warm.empty()) {
      solver_.emplace(problem(), std::span<const Cost>(), loop);
    } else {
      std::vector<EdgeId> names(space_.costs.size(), no_edge);
      for (const EdgeId edge : problem().edges()) names[reduction_.source[edge]] = edge;
      solver_.emplace(sdp::WarmStart::unpack(warm).renamed(*space_.graph, problem().graph, names), problem(),
                      loop);
    }
    const auto done = [&] {
      return solver_->converged() || solver_->iterations() >= last_iteration || bound() > goal_.threshold();
    };
    while (!done() && !budget.poll()) solver_->iterate(budget);
    return done();
  }

  /// Records the bound and fixes edges by it. False if nothing of interest is left.
  bool tighten() {
    const Cost threshold = goal_.threshold();
    narrowed_.step =
        space_.proof.step(narrowed_.step, solver_->proof(), problem().graph, reduction_.source, threshold);
    narrowed_.bound = std::max(narrowed_.bound, bound());
    if (narrowed_.bound > threshold) return false;
    std::vector<Cost> costs = problem().weights;
    for (const EdgeId edge : problem().edges()) costs[edge] -= solver_->split().multipliers[edge];
    kruskal_.solve(problem().graph, costs);
    const auto flips = kruskal_.flip_costs(problem().graph, costs);
    std::vector<Fixing> sides(costs.size(), Fixing::out);
    for (const EdgeId edge : kruskal_.tree()) sides[edge] = Fixing::in;
    for (const EdgeId edge : problem().edges()) {
      if (flips[edge] > threshold - bound() &&
          !decide(space_, {reduction_.source[edge], sides[edge]}, narrowed_))
        return false;
    }
    return true;
  }

  void put_back(Children& children) {
    (children.nodes[children.count++] = narrowed_).warm = packed_state(std::nullopt);
  }

  void branch(Children& children) {
    EdgeId best = no_edge;
    for (const EdgeId edge : problem().edges()) {
      if (bits::contains(narrowed_.free(), reduction_.source[edge]) &&
          (best == no_edge || solver_->promise()[edge] > solver_->promise()[best]))
        best = edge;
    }
    if (best == no_edge) return leave_to_linear_search(children);
    const std::vector<std::uint16_t> warm = packed_state(first_warm_iteration);
    for (const Fixing side : {Fixing::in, Fixing::out}) {
      const Decision decision{reduction_.source[best], side};
      Node& child = children.nodes[children.count] = narrowed_;
      child.step = space_.proof.step(narrowed_.step, decision);
      child.warm = warm;
      children.count += decide(space_, decision, child) ? 1 : 0;
    }
  }

  void close() const { space_.proof.step(narrowed_.step, std::nullopt); }

 private:
  std::vector<Fixing> fixings_of(const Node& node) const {
    std::vector<Fixing> fixings(space_.costs.size(), Fixing::out);
    bits::for_each(node.free(), [&](EdgeId edge) { fixings[edge] = Fixing::free; });
    bits::for_each(node.chosen(), [&](EdgeId edge) { fixings[edge] = Fixing::in; });
    return fixings;
  }

  const Problem& problem() const { return reduction_.problem; }
  Cost bound() const { return solver_->bound() + reduction_.offset; }

  std::vector<std::uint16_t> packed_state(std::optional<std::uint32_t> iterations) const {
    auto state = solver_->state();
    if (!state) return {};
    state->scalars.iterations = iterations.value_or(state->scalars.iterations);
    return state->renamed(problem().graph, *space_.graph, reduction_.source).pack();
  }

  const SearchSpace& space_;
  Goal& goal_;
  const Reduction reduction_;
  Node narrowed_;  // cold
  Kruskal kruskal_;
  std::optional<Semidefinite> solver_;
};

}  // namespace

Node semidefinite_root(const Semidefinite& solver) {
  Node root{.bound = solver.bound(), .semidefinite = true, .edges = {}, .warm = {}};
  if (auto state = solver.state()) {
    state->scalars.iterations = first_warm_iteration;
    root.warm = state->pack();
  }
  return root;
}

void expand_semidefinite(const SearchSpace& space, const Node& node, Goal& goal, const Loop& loop,
                         Budget& budget, Children& children) {
  children.count = 0;
  SemidefiniteNode work(space, node, goal);
  budget.poll(1 + space.problem->conflicts.conflict_count() / 50 + node.warm.size() / 100);
  if (!work.connected()) return work.close();
  if (work.suits_linear_search()) return work.leave_to_linear_search(children);
  const bool finished = work.solve(node.warm, loop, budget);
  if (work.tighten()) finished ? work.branch(children) : work.put_back(children);
}

}  // namespace stabletree
