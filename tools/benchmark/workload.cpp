#include "tools/benchmark/workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/io/bytes/hash.hpp"

namespace stabletree::cli {
namespace {

// Each takes a little over a second of one fast core, which keeps a quick sweep short on a slow one.
// `predict_cores bench` shows whether they hold enough parallel work.
constexpr auto workload_table = std::to_array<Workload>({
    {"directions", directions_trial, 128, 50, 200, 600, 1'000'000},
    {"joint", joint_trial, 128, 30, 120, 500, 8'000},
    {"oracle", oracle_trial, 80, 50, 245, 2'000, 16'000},
    {"search", search_trial, 64, 50, 245, 2'000, 20'000},
    {"sdp", sdp_trial, 256, 25, 120, 900, 5'000},
    {"large", large_trial, 1, 50'000, 500'000, 2'500'000, 1'500'000},
});

// A search's course depends on its memory limit, so that may not follow the machine. None comes near this.
constexpr std::uint64_t benchmark_megabytes = 4'096;

Options benchmark_options() {
  Options options;
  options.deterministic = true;
  options.workers = benchmark_workers;
  options.memory_limit = benchmark_megabytes;
  return options;
}

}  // namespace

std::span<const Workload> standard_workloads() { return workload_table; }

BenchmarkFailure::BenchmarkFailure(std::string_view workload, std::string_view cause)
    : std::logic_error(fmt::format("the workload {} failed: {}. Either this build or this machine is faulty",
                                   workload, cause)) {}

Specimens specimens_of(const Workload& workload) {
  Specimens specimens(workload.instances);
  parallel_loop(specimens.size(), [&](std::size_t i) {
    const Recipe recipe{workload.vertices, workload.edges, workload.conflicts, i, Family::planted};
    specimens[i] = std::make_unique<Specimen>(recipe, parallel_loop);
  });
  return specimens;
}

WorkloadRun::WorkloadRun(const Workload& workload, const Specimens& specimens, Platform platform)
    : workload_(workload),
      specimens_(specimens),
      options_(benchmark_options()),
      platform_(std::move(platform).with(options_)),
      entries_(specimens.size()) {
  parallel_loop(entries_.size(), [&](std::size_t i) {
    Budget& budget = entries_[i].budget.emplace(Budget::Limits{.work = workload.work});
    entries_[i].trial = workload.trial({*specimens[i], options_, platform_, budget});
  });
}

void WorkloadRun::run() {
  platform_.loop(entries_.size(), [&](std::size_t i) { entries_[i].trial->run(); });
}

WorkloadRun::Outcome WorkloadRun::conclude() {
  parallel_loop(entries_.size(), [&](std::size_t i) { entries_[i].answer = entries_[i].trial->answer(); });
  Outcome outcome{};
  Hash hash;
  for (const Entry& entry : entries_) {
    outcome.work += entry.budget->spent();
    outcome.steps += entry.answer.steps;
    hash.add(entry.budget->spent());
    hash.add(entry.answer.hash());
  }
  outcome.signature = hash.value();
  return outcome;
}

void WorkloadRun::check() const {
  if (std::ranges::all_of(entries_, [](const Entry& entry) { return entry.answer.steps == 0; }))
    throw BenchmarkFailure(workload_.name, "it took no step");
  parallel_loop(entries_.size(), [&](std::size_t i) {
    const std::string fault = fault_of(entries_[i].answer, *specimens_[i], workload_.work);
    if (!fault.empty()) throw BenchmarkFailure(workload_.name, fmt::format("on instance {}, {}", i, fault));
  });
}

}  // namespace stabletree::cli
