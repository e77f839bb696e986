#include "bench/workload.hpp"
#include "core/heuristic/beliefs.hpp"
#include "core/heuristic/local_search.hpp"
#include "core/heuristic/repair.hpp"

namespace stabletree {
namespace {

/// Counted work is well calibrated where `work` shows a million a second.
void count_work(benchmark::State& state, const Budget& budget) {
  state.counters["work"] = {static_cast<double>(budget.spent()), benchmark::Counter::kIsRate};
}

void heuristic_repair(benchmark::State& state) {
  const Problem problem = planted_problem(state);
  Budget budget;
  while (state.KeepRunning()) benchmark::DoNotOptimize(repair(problem, problem.weights, budget, 1));
  count_work(state, budget);
}

void heuristic_local_search(benchmark::State& state) {
  constexpr Work slice_work = 10'000;
  const Problem problem = planted_problem(state);
  LocalSearch search(problem, 1);
  Budget budget;
  while (state.KeepRunning()) {
    Budget slice(budget, slice_work);
    search.run(slice, [](std::span<const EdgeId> /*tree*/, Cost /*weight*/) {});
  }
  count_work(state, budget);
}

void heuristic_belief_round(benchmark::State& state) {
  const Problem problem = planted_problem(state);
  Beliefs beliefs(problem, VertexId{0});
  Budget budget;
  while (state.KeepRunning()) beliefs.iterate().run(budget);
  count_work(state, budget);
}

void sizes(benchmark::internal::Benchmark* family) {
  family->Args({100, 500, 2500})->Args({100, 2000, 80'000})->Args({10'000, 100'000, 500'000});
  family->Unit(benchmark::kMillisecond);
}

BENCHMARK(heuristic_repair)->Apply(sizes);
BENCHMARK(heuristic_local_search)->Apply(sizes);
BENCHMARK(heuristic_belief_round)->Apply(sizes);

}  // namespace
}  // namespace stabletree
