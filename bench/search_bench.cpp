#include "bench/workload.hpp"
#include "core/search/cutting_planes.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree {
namespace {

/// The thorough search for rows, at the x that a few rounds of cutting planes leave.
void separation(benchmark::State& state) {
  constexpr int rounds = 5;
  const Problem problem = planted_problem(state);
  const ConflictMatrix matrix(problem.conflicts);
  const SearchSpace space{&matrix, problem.weights, problem.tree_size(), &problem.graph};
  Separator separator(chosen_simd(), parallel_loop);
  CuttingPlanes planes(chosen_simd());
  Random random(0);
  Subproblem subproblem;
  subproblem.reset(space);
  std::uint64_t rows = 0;
  in_arena(state, [&] {
    for (int round = 0; round < rounds; ++round)
      planes.round(space, subproblem, RowFamily::cliques_and_cycles, 0, separator, random);
    while (state.KeepRunning()) {
      subproblem.program.rows.clear();
      separator.separate(space, subproblem, {.violation = 1e-3, .depth = Separation::thorough}, random);
      rows += subproblem.program.rows.size();
    }
  });
  count_rate(state, "rows", rows);
}

/// The first part of a branch and bound for trees.
void search_for_trees(benchmark::State& state) {
  constexpr Work work = 500'000;
  const Instance instance = planted_instance(state);
  const Options options;
  std::uint64_t nodes = 0;
  in_arena(state, [&] {
    while (state.KeepRunning()) {
      Budget budget({.work = work});
      Board board(instance, options, budget, true);
      const Run run(board, options);
      auto space = std::make_unique<TreeSpace>(run, Node(), false, budget);
      const Node root = root_node(space->of(run));
      TreeSearch search(run, std::move(space), {root}, true);
      search.search().run(budget);
      nodes += search.search().node_count();
    }
  });
  count_rate(state, "nodes", nodes);
}

void sizes(benchmark::internal::Benchmark* cases) {
  by_threads(cases, {{50, 367, 4'700}, {100, 1'485, 44'000}});
}

BENCHMARK(separation)->Apply(sizes);
BENCHMARK(search_for_trees)->Apply(sizes);

}  // namespace

}  // namespace stabletree
