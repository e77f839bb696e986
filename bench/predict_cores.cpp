// Predicts the speed-up on more cores than this machine has. For each number of cores it makes the very run
// that they would make with --deterministic, times every job, loop and turn of the coordinator on one thread,
// and replays them. All runs go to the same bound, so work that only a wide run does counts against it.
// Memory bandwidth is left out. The mode `bench` replays the workloads of `stabletree bench` instead, which
// are the same on any number of cores.
#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>

#include <iostream>

#include "bench/task_graph.hpp"
#include "core/io/instance/instance_reader.hpp"
#include "parallel/strategy/dispatch.hpp"
#include "parallel/strategy/methods.hpp"
#include "tools/benchmark/workload.hpp"

namespace stabletree {
namespace {

constexpr Work default_work = 10'000'000;
// A wide run that needs this many times the work has missed the bound.
constexpr Work most_work_ratio = 8;
constexpr std::array<std::size_t, 4> benchmark_cores{2, 16, 64, 128};

struct Request {
  std::optional<Method> method;  // unset for solve
  Options options;
  std::string file;
  Work work = default_work;
  std::vector<std::size_t> cores{2, 8, 64};
};

struct Outcome {
  Result result;
  double seconds;
};

/// Reads the file and runs until the request's gap, or the bound of `goal`. With `workers` it is
/// deterministic.
Outcome run(const Request& request, const Platform& platform, int threads, unsigned workers,
            const Result* goal) {
  const auto start = Budget::Clock::now();
  Budget budget({.work = request.work * (goal != nullptr ? most_work_ratio : 1)});
  Options options = request.options;
  options.deterministic = workers > 0;
  options.workers = workers;
  if (goal != nullptr && goal->stop == Stop::work_limit) {
    options.observer = [&](const Progress& progress) {
      if (progress.dual_value >= goal->dual_value) budget.end(Stop::gap_limit);
    };
  }
  Result result = tbb::task_arena(threads).execute([&] {
    const Instance instance = parse_instance(file_source(request.file), platform.loop);
    Board board(instance, options, budget, request.method.value_or(Method::automatic) == Method::automatic,
                platform);
    dispatch(Run(board, options), request.method, budget);
    return board.result();
  });
  return {std::move(result), std::chrono::duration<double>(Budget::Clock::now() - start).count()};
}

void predict(const Request& request) {
  const auto [goal, alone] = run(request, {}, 1, 0, nullptr);
  std::cout << fmt::format("  1 core: {:.2f} s to a bound of {}\n", alone,
                           goal.dual_value.value_or(HUGE_VAL));
  for (const std::size_t cores : request.cores) {
    const auto workers = static_cast<unsigned>(Platform::deterministic_workers_per_core * cores);
    TaskGraph graph;
    const bool missed = run(request, graph.platform(), 1, workers, &goal).result.stop == Stop::work_limit;
    graph.stop();
    std::cout << fmt::format("{:3} cores: work {:.2f} s, critical path {:.3f} s, predicted speed-up {}{:.2f}",
                             cores, graph.replay(1), graph.replay(SIZE_MAX), missed ? "below " : "",
                             alone / graph.replay(cores));
    if (cores <= static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()))
      std::cout << fmt::format(", measured {:.2f}",
                               alone / run(request, {}, static_cast<int>(cores), workers, &goal).seconds);
    std::cout << std::endl;
  }
}

/// With no names, all of them.
void predict_benchmark(std::span<char*> names) {
  const auto workloads = cli::standard_workloads();
  std::vector<cli::Workload> chosen(workloads.begin(), names.empty() ? workloads.end() : workloads.begin());
  for (const std::string_view name : names) {
    const auto found = std::ranges::find(workloads, name, &cli::Workload::name);
    if (found == workloads.end()) throw Error(fmt::format("there is no workload {}", name));
    chosen.push_back(*found);
  }
  for (const cli::Workload& workload : chosen) {
    const cli::Specimens specimens = cli::specimens_of(workload);
    TaskGraph graph;
    cli::WorkloadRun run(workload, specimens, graph.platform());
    graph.restart();
    const auto start = Budget::Clock::now();
    run.run();
    graph.stop();
    // A replay on one core would add the assumed cost of every loop, and so flatter the speed-up.
    const double alone = std::chrono::duration<double>(Budget::Clock::now() - start).count();
    std::cout << fmt::format("{:10} work {:.2f} s, critical path {:.4f} s, predicted speed-up", workload.name,
                             alone, graph.replay(SIZE_MAX));
    for (const std::size_t cores : benchmark_cores)
      std::cout << fmt::format(" {:.1f} on {}{}", alone / graph.replay(cores), cores,
                               cores == benchmark_cores.back() ? " cores" : ",");
    std::cout << "; " << run.conclude().steps << " steps" << std::endl;
  }
}

Request parse(std::span<char*> words) {
  const Error usage(
      "usage: predict_cores solve|joint|METHOD FILE [--work-limit N] [--gap G] [--cores N]\n"
      "       predict_cores bench [WORKLOAD...]");
  if (words.size() < 2 || words.size() % 2 != 0) throw Error(usage);
  Request request;
  std::string_view mode = words[0];
  if (mode == "joint") {
    request.options.step = StepRule::joint;
    mode = "ascent";
  }
  if (mode != "solve") {
    const auto entry = std::ranges::find(methods(), mode, &MethodEntry::name);
    if (entry == methods().end()) throw Error(usage);
    request.method = request.options.method = entry->value;
  }
  request.file = words[1];
  for (std::size_t i = 2; i < words.size(); i += 2) {
    const std::string_view flag = words[i];
    if (flag == "--gap") {
      request.options.gap = std::stod(words[i + 1]);
      request.work = unlimited_work / most_work_ratio;
    } else if (flag == "--cores") {
      request.cores = {std::max(std::stoul(words[i + 1]), 1UL)};
    } else if (flag == "--work-limit") {
      request.work = std::stoull(words[i + 1]);
    } else {
      throw Error(usage);
    }
  }
  return request;
}

}  // namespace
}  // namespace stabletree

int main(int argc, char** argv) {
  try {
    const auto words = std::span(argv, argc).subspan(1);
    if (!words.empty() && std::string_view(words[0]) == "bench") {
      tbb::task_arena(1).execute([&] { stabletree::predict_benchmark(words.subspan(1)); });
    } else {
      stabletree::predict(stabletree::parse(words));
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
