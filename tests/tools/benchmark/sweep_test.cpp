#include "tools/benchmark/sweep.hpp"

#include <nlohmann/json.hpp>

#include "parallel/machine/cpu_count.hpp"
#include "tests/support/files.hpp"
#include "tools/benchmark/record_json.hpp"
#include "tools/benchmark/record_text.hpp"

namespace stabletree::cli {
namespace {

/// Every workload, on two instances at most, and the large one at a five-hundredth of its size.
std::vector<Workload> tiny_workloads() {
  std::vector<Workload> workloads(standard_workloads().begin(), standard_workloads().end());
  for (Workload& workload : workloads) {
    const std::uint32_t shrink = workload.instances == 1 ? 500 : 1;
    workload.instances = std::min<std::size_t>(workload.instances, 2);
    workload.vertices /= shrink;
    workload.edges /= shrink;
    workload.conflicts /= shrink;
    workload.work /= shrink;
  }
  return workloads;
}

TEST(Sweep, EveryWorkloadRepeatsOnAnyThreadsAndInAnotherSweep) {
  const std::vector<Workload> workloads = tiny_workloads();
  ASSERT_GE(workloads.size(), 6U);
  const BenchmarkRecord record = run_sweep({{5, 1, 5}, true, true, workloads});
  ASSERT_EQ(record.timings.size(), 2 * workloads.size());
  ASSERT_EQ(record.scores.size(), 2U);
  EXPECT_TRUE(record.scores[0].threads == 1 && record.scores[1].threads == 5);
  for (const Timing& timing : record.timings) EXPECT_GT(timing.work, 0U) << timing.name;
  EXPECT_EQ(run_sweep({{2}, true, true, workloads}).signature(), record.signature());

  const BenchmarkRecord read = parse_benchmark(nlohmann::json::parse(benchmark_json(record)));
  EXPECT_EQ(read.machine, this_machine());
  EXPECT_EQ(benchmark_json(read), benchmark_json(record));
  EXPECT_TRUE(test::contains(benchmark_text(record), "signature  " + record.signature()));
}

TEST(Sweep, TheSignaturesAgreeBetweenAvx2AndAvx512) {
  if (std::ranges::count(supported_simd(), Simd::avx512) == 0)
    GTEST_SKIP() << "this processor has no AVX-512";
  for (const Workload& workload : tiny_workloads()) {
    const Specimens specimens = specimens_of(workload);
    const auto signature = [&](Simd simd) {
      WorkloadRun run(workload, specimens, {.simd = simd});
      run.run();
      return run.conclude().signature;
    };
    EXPECT_EQ(signature(Simd::avx2), signature(Simd::avx512)) << workload.name;
  }
}

enum class Flaw { none, bound, idle, answer_by_threads, work_by_threads };

template <Flaw flaw>
class FlawedTrial final : public Trial {
 public:
  explicit FlawedTrial(Budget& budget) : budget_(budget) {}

  static std::unique_ptr<Trial> make(const Setting& setting) {
    return std::make_unique<FlawedTrial>(setting.budget);
  }

  void run() override {
    threads_ = tbb::this_task_arena::max_concurrency();
    budget_.poll(flaw == Flaw::work_by_threads ? threads_ : 1);
  }
  Answer answer() override {
    return {.bound = flaw == Flaw::bound ? infinite_cost : 0,
            .steps = flaw == Flaw::idle ? 0U : 1U,
            .rest = flaw == Flaw::answer_by_threads ? threads_ : 0};
  }

 private:
  Budget& budget_;
  std::uint64_t threads_ = 0;
};

template <Flaw flaw>
constexpr std::array<Workload, 1> flawed{{{"flawed", FlawedTrial<flaw>::make, 2, 5, 8, 3, 10}}};

template <Flaw flaw>
std::string failure_with() {
  try {
    run_sweep({{1, 3}, true, true, flawed<flaw>});
    return {};
  } catch (const BenchmarkFailure& failure) {
    return failure.what();
  }
}

TEST(Sweep, FailsOnAWrongBoundOrOnRunsThatDiffer) {
  EXPECT_EQ(failure_with<Flaw::none>(), "");
  EXPECT_TRUE(test::contains(failure_with<Flaw::bound>(), "its bound is above"));
  EXPECT_TRUE(test::contains(failure_with<Flaw::idle>(), "the workload flawed failed: it took no step"));
  EXPECT_TRUE(
      test::contains(failure_with<Flaw::answer_by_threads>(), "a run on 3 threads has the signature"));
  EXPECT_TRUE(
      test::contains(failure_with<Flaw::work_by_threads>(), "and the work 6, but the first, on 1 thread"));
}

TEST(Sweep, ByDefaultRepeatsEachCountUpToTheMachinesOwn) {
  const BenchmarkRecord record = run_sweep({{}, false, true, flawed<Flaw::none>});
  EXPECT_EQ(record.scores.front().threads, 1U);
  EXPECT_EQ(record.scores.back().threads, usable_cpus());
  for (const Timing& timing : record.timings) EXPECT_GE(timing.repeats, 3U);
}

TEST(BenchmarkScore, IsTheGeometricMeanOfTheThroughputs) {
  BenchmarkRecord record;
  record.timings = {{"a", 2, 1, 1'000'000, "x"},
                    {"a", 8, 0.5, 1'000'000, "x"},
                    {"b", 2, 2, 8'000'000, "y"},
                    {"b", 8, 0.25, 8'000'000, "y"}};
  record.scores = scores_of(record.timings);
  ASSERT_EQ(record.scores.size(), 2U);
  EXPECT_NEAR(record.scores[0].score, 2'000, 1e-6);
  EXPECT_NEAR(record.scores[1].score, 8'000, 1e-6);
  EXPECT_NEAR(record.speed_up(record.scores[1]), 8, 1e-9);
  EXPECT_EQ(record.speed_up(record.timings[1]), 4);
  EXPECT_EQ(record.speed_up(record.timings[3]), 16);
}

}  // namespace
}  // namespace stabletree::cli
