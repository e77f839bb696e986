#include "parallel/large/batch_ascent.hpp"

#include <algorithm>

#include "parallel/large/relax_and_cut.hpp"

namespace stabletree {
namespace {

// Shares of the bound. The rows are priced to the first; a cycle of steps and pricing must gain the second.
constexpr double pricing_headroom = 1e-3;
constexpr double least_gain = 1e-4;
// Steps end at ties, so after a few rounds only new prices let them go on.
constexpr int rounds_per_pricing = 4;

class BatchAscent {
 public:
  BatchAscent(const Run& run, std::vector<Cost> multipliers)
      : run_(run),
        problem_(run.problem()),
        multipliers_(std::move(multipliers)),
        sets_(problem_.conflicts, Matroid(problem_.tree_size()), multipliers_,
              RowFamily::cliques_and_cycles) {
    solve_tree();
    report();
  }

  void climb(Budget& budget) {
    for (Cost before = -infinite_cost; going(budget) && best_ > before + share(least_gain);) {
      before = best_;
      do {
        sets_.improve(budget);
        report();
      } while (going(budget) && sets_.headroom() > static_cast<double>(share(pricing_headroom)));
      for (int round = 0; round < rounds_per_pricing && going(budget); ++round)
        step(round % 2 == 0 ? Fixing::in : Fixing::out, budget);
      run_.offer_multipliers(best_multipliers_, best_);  // for checkpoints
    }
    if (const Proof proof = run_.proof()) {
      const Evidence evidence{best_rows_, best_pricing_, {}, infinite_cost / 4};
      const Proof half = proof.decompose(best_multipliers_);
      half.step(half.trunk(), std::nullopt, &evidence);
    }
    run_.offer_multipliers(best_multipliers_, best_);
    run_.board().count("steps", steps_);
  }

 private:
  bool going(Budget& budget) const { return best_ < run_.cutoff() && !budget.poll(); }
  Cost share(double part) const {
    return static_cast<Cost>(part * static_cast<double>(std::abs(best_) + problem_.unit));
  }

  void solve_tree() {
    tree_costs_ = problem_.weights;
    for (const EdgeId edge : problem_.edges()) tree_costs_[edge] -= multipliers_[edge];
    tree_half_ = kruskal_.solve(problem_.graph, tree_costs_);
    run_.offer_tree(kruskal_.tree());
  }

  void report() {
    const Cost value = tree_half_ + sets_.bound();
    if (value <= best_) return;
    best_ = value;
    best_multipliers_ = multipliers_;
    if (run_.proof()) {
      best_rows_ = sets_.rows();
      best_pricing_ = sets_.pricing();
    }
    run_.raise_bound(value);
  }

  /// Moves every edge that has this side in the tree, and the other in the set.
  void step(Fixing side, Budget& budget) {
    const int direction = side == Fixing::in ? -1 : 1;
    std::vector<std::int8_t> surplus(problem_.edge_count());
    for (const EdgeId edge : kruskal_.tree()) --surplus[edge];
    for (const EdgeId edge : sets_.base()) ++surplus[edge];
    const auto tree_flips = kruskal_.flip_costs(problem_.graph, tree_costs_);
    const auto set_flips = sets_.flip_costs();
    if (budget.poll(1 + problem_.edge_count() / 5)) return;

    const Cost limit = multiplier_limit(problem_.edge_count());
    for (const EdgeId edge : problem_.edges()) {
      if (surplus[edge] != direction) continue;
      const Cost gain = std::min({tree_flips[edge], set_flips[edge], limit - direction * multipliers_[edge]});
      if (gain <= 0) continue;
      multipliers_[edge] += direction * gain;
      ++steps_;
    }
    sets_.set_costs(multipliers_);
    solve_tree();
    report();
  }

  const Run& run_;
  const Problem& problem_;
  std::vector<Cost> multipliers_;
  RelaxAndCut sets_;
  Kruskal kruskal_;
  std::vector<Cost> tree_costs_;
  Cost tree_half_ = 0;
  std::uint64_t steps_ = 0;

  Cost best_ = -infinite_cost / 2;
  std::vector<Cost> best_multipliers_;
  Rows best_rows_;  // these two only for a proof
  Pricing best_pricing_;
};

}  // namespace

void ascend_in_batches(const Run& run, std::vector<Cost> multipliers, Budget& budget) {
  run.board().begin_phase("ascent");
  BatchAscent(run, std::move(multipliers)).climb(budget);
}

}  // namespace stabletree
