#include "core/search/expander.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

/// Keeps the threshold at a known optimum, which no step may then cut off, until that optimum is offered.
class KnownOptimum final : public Goal {
 public:
  explicit KnownOptimum(Cost threshold) : threshold_(threshold) {}
  Cost threshold() const override { return threshold_; }
  void offer(std::span<const EdgeId> /*solution*/, Cost cost) override { threshold_ = cost - 1; }

 private:
  Cost threshold_;
};

bool holds(const Node& node, const EdgeSet& solution) {
  std::size_t missing = 0;
  bits::for_each(node.chosen(),
                 [&](EdgeId edge) { missing += std::ranges::binary_search(solution, edge) ? 0 : 1; });
  return missing == 0 && std::ranges::all_of(solution, [&](EdgeId edge) {
           return bits::contains(node.free(), edge) || bits::contains(node.chosen(), edge);
         });
}

// With no warm-up the multipliers are poor, so the search has to branch and fix its way down.
TEST(Expander, EverySolutionWithinTheThresholdStaysInExactlyOneChild) {
  Expander expander(1);
  std::size_t branchings = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    const Problem problem = problem_of(random_instance(8, 20, 25 + seed % 20, seed));
    const bool trees = seed % 2 == 0;
    const auto solutions =
        trees ? all_stable_trees(problem) : all_stable_sets(problem.conflicts, problem.tree_size());
    const ConflictMatrix matrix(problem.conflicts);
    const SearchSpace space{&matrix, problem.weights, problem.tree_size(), trees ? &problem.graph : nullptr};
    const Cost optimum = cheapest(solutions, problem.weights);
    KnownOptimum goal(std::min(optimum, infinite_cost / 8) + static_cast<Cost>(seed % 3) * 5 * problem.unit);
    Budget stopped({.work = 0});
    Node origin;
    expander.warm_up(space, origin, goal, stopped);

    for (std::vector open{root_node(space)}; !open.empty();) {
      const Node node = std::move(open.back());
      open.pop_back();
      const auto& [children, count] = expander.expand(space, origin, node, goal, stopped);
      branchings += count / 2;
      for (const EdgeSet& solution : solutions) {
        const Cost cost = total_cost(problem.weights, solution);
        if (cost > goal.threshold() || !holds(node, solution)) continue;
        const auto keeps = [&](const Node& child) { return holds(child, solution) && child.bound <= cost; };
        ASSERT_EQ(std::count_if(children.begin(), children.begin() + count, keeps), 1) << seed;
      }
      open.insert(open.end(), children.begin(), children.begin() + count);
    }
    ASSERT_EQ(goal.threshold(), is_finite(optimum) ? optimum - 1 : goal.threshold()) << seed;
  }
  EXPECT_GT(branchings, 100U);
}

}  // namespace
}  // namespace stabletree::test
