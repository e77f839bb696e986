
#include <algorithm>

#include "bench/workload.hpp"
#include "core/sdp/dense/matrix.hpp"
#include "core/sdp/semidefinite.hpp"

namespace stabletree {
namespace {

void run_iterations(Semidefinite& sdp, std::size_t iterations) {
  Budget budget({.interrupted = [&] { return sdp.iterations() > iterations; }});
  sdp.advance(budget, infinite_cost, nullptr);
}

/// The iterate times a basis a fifth as wide.
void sdp_matrix_product(benchmark::State& state, Simd simd) {
  const auto order = static_cast<std::size_t>(state.range(0));
  const std::size_t width = order / 5;
  sdp::Matrix<float> matrix(order, order);
  for (std::size_t i = 0; i < order; ++i) std::fill_n(matrix[i], order, 0.5F);
  sdp::Matrix<float> image(order, width);
  for ([[maybe_unused]] auto _ : state) {
    sdp::multiply(matrix.view(), matrix.view().block(0, 0, order, width), image[0], image.stride(),
                  sdp::Store::assign, simd);
    benchmark::ClobberMemory();
  }
  state.counters["flops"] = {static_cast<double>(2 * order * order * width),
                             benchmark::Counter::kIsIterationInvariantRate};
}
const bool registered = [] {
  for (const Simd simd : supported_simd()) {
    benchmark::RegisterBenchmark(std::string("sdp_matrix_product/").append(simd_name(simd)).c_str(),
                                 sdp_matrix_product, simd)
        ->Arg(480)
        ->Arg(960);
  }
  return true;
}();

void sdp_iterations(benchmark::State& state) {
  constexpr std::size_t iterations = 100;
  const Problem problem = planted_problem(state);
  std::uint64_t done = 0;
  in_arena(state, [&] {
    while (state.KeepRunning()) {
      Semidefinite sdp(problem, {}, parallel_loop);
      run_iterations(sdp, iterations);
      done += sdp.iterations();
    }
  });
  count_rate(state, "sdp_iterations", done);
}
BENCHMARK(sdp_iterations)->Apply([](auto* cases) {
  by_threads(cases, {{50, 400, 3'200}, {100, 800, 12'800}});
});

void sdp_evaluate_proof(benchmark::State& state) {
  const Problem problem = planted_problem(state);
  Semidefinite sdp(problem);
  run_iterations(sdp, 100);
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(sdp::evaluate(problem, sdp.proof(), serial_loop, [] { return false; }));
  }
}
BENCHMARK(sdp_evaluate_proof)->Args({100, 800, 12'800})->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace stabletree
