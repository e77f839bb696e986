#include "bench/workload.hpp"
#include "core/tree/kruskal.hpp"

namespace stabletree {
namespace {

void minimum_spanning_tree(benchmark::State& state) {
  const Problem problem = planted_problem(state);
  Kruskal kruskal;
  while (state.KeepRunning()) benchmark::DoNotOptimize(kruskal.solve(problem.graph, problem.weights));
  count_rate(state, "edges", state.iterations() * problem.edge_count());
}

void sensitivity_pass(benchmark::State& state) {
  const Problem problem = planted_problem(state);
  Kruskal kruskal;
  kruskal.solve(problem.graph, problem.weights);
  while (state.KeepRunning())
    benchmark::DoNotOptimize(kruskal.flip_costs(problem.graph, problem.weights).data());
  count_rate(state, "edges", state.iterations() * problem.edge_count());
}

void sizes(benchmark::internal::Benchmark* cases) {
  for (const std::int64_t vertices : {100, 10'000, 100'000}) cases->Args({vertices, 10 * vertices, 0});
  cases->Unit(benchmark::kMicrosecond);
}

BENCHMARK(minimum_spanning_tree)->Apply(sizes);
BENCHMARK(sensitivity_pass)->Apply(sizes);

}  // namespace
}  // namespace stabletree
