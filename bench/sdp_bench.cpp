#include <benchmark/benchmark.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "core/model/random.hpp"
#include "core/model/scale.hpp"
#include "core/sdp/matrix.hpp"
#include "parallel/sdp/semidefinite.hpp"

namespace stabletree {
namespace {

/// A path and random further edges, with one pair of edges in twenty-five in conflict.
Problem dense_problem(std::uint32_t vertices) {
  Random random(0);
  Instance instance;
  instance.vertices = vertices;
  const std::uint32_t edges = 8 * vertices;
  for (std::uint32_t i = 0; i < edges; ++i) {
    const std::uint32_t u = i % vertices;
    const std::uint32_t step = i < vertices ? 1 : 1 + random.below(vertices - 1);
    instance.edges.push_back({u, (u + step) % vertices, 10 + random.below(21)});
    for (std::uint32_t j = 0; j < i; ++j) {
      if (random.below(25) == 0) instance.conflicts.push_back({j, i});
    }
  }
  return make_problem(instance, Scale(instance));
}

void run_iterations(Semidefinite& sdp, std::size_t iterations) {
  Budget budget({.interrupted = [&] { return sdp.iterations() > iterations; }});
  sdp.advance(budget, infinite_cost, nullptr);
}

/// The iterate times a basis a fifth as wide.
void sdp_matrix_product(benchmark::State& state, sdp::Kernel kernel) {
  const auto order = static_cast<std::size_t>(state.range(0));
  const std::size_t width = order / 5;
  sdp::Matrix<float> matrix(order, order);
  for (std::size_t i = 0; i < order; ++i) std::fill_n(matrix[i], order, 0.5F);
  sdp::Matrix<float> image(order, width);
  for ([[maybe_unused]] auto _ : state) {
    sdp::for_bands(sdp::serial_loop, order, [&](std::size_t first, std::size_t count) {
      sdp::multiply(matrix.view().band(first, count), matrix.view().block(0, 0, order, width), image[first],
                    image.stride(), sdp::Store::assign, kernel);
    });
    benchmark::ClobberMemory();
  }
  state.counters["flops"] = {static_cast<double>(2 * order * order * width),
                             benchmark::Counter::kIsIterationInvariantRate};
}
BENCHMARK_CAPTURE(sdp_matrix_product, fastest, sdp::Kernel::fastest)->Arg(480)->Arg(960);
BENCHMARK_CAPTURE(sdp_matrix_product, portable, sdp::Kernel::portable)->Arg(480);

void sdp_hundred_iterations(benchmark::State& state) {
  const Problem problem = dense_problem(static_cast<std::uint32_t>(state.range(0)));
  tbb::task_arena arena(static_cast<int>(state.range(1)));
  for ([[maybe_unused]] auto _ : state) {
    Semidefinite sdp(problem);
    arena.execute([&] { run_iterations(sdp, 100); });
    benchmark::DoNotOptimize(sdp.bound());
  }
}
BENCHMARK(sdp_hundred_iterations)
    ->ArgNames({"vertices", "threads"})
    ->ArgsProduct({{50, 100}, {1, 2}})
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

void sdp_evaluate_proof(benchmark::State& state) {
  const Problem problem = dense_problem(100);
  Semidefinite sdp(problem);
  run_iterations(sdp, 100);
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(sdp::evaluate(problem, sdp.proof(), sdp::serial_loop, [] { return false; }));
  }
}
BENCHMARK(sdp_evaluate_proof)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace stabletree
