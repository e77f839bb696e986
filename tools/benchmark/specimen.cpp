#include "tools/benchmark/specimen.hpp"

#include "core/heuristic/repair.hpp"
#include "core/weights/scale.hpp"
#include "parallel/machine/platform.hpp"

namespace stabletree::cli {
namespace {

// Enough for one repair of a small instance, whose tree is far lighter than the planted one.
constexpr Work reference_work = 500;

}  // namespace

Specimen::Specimen(const Recipe& recipe, const Loop& loop) {
  Generated generated = generate(recipe, loop);
  instance = std::move(generated.instance);
  problem = make_problem(instance, Scale(instance, loop), loop);
  for (const std::uint32_t edge : generated.tree) planted.push_back(EdgeId{edge});
  reference = planted;
  if (problem.edge_count() > SizeLimits().most_small_edges) return;
  Budget budget({.work = reference_work});
  const auto tree = repair(problem, problem.weights, budget, recipe.seed);
  if (tree && is_stable_tree(problem, *tree) &&
      total_cost(problem.weights, *tree) < total_cost(problem.weights, planted))
    reference = *tree;
}

}  // namespace stabletree::cli
