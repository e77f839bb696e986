#include <gtest/gtest.h>

#include <thread>

#include "core/generate/generator.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/strategy/dispatch.hpp"
#include "parallel/strategy/methods.hpp"
#include "stabletree/stable_set.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

/// All that must repeat. On several threads one job in eight is held up, as on a loaded machine.
auto outcome(const Instance& instance, std::optional<Method> method, Options options, int threads) {
  options.deterministic = true;
  options.workers = 16;
  const auto hold_up = [threads](JobEvent event, const void* /*job*/) {
    if (event == JobEvent::begun && threads > 1 &&
        Budget::Clock::now().time_since_epoch().count() / 100 % 8 == 0)
      std::this_thread::sleep_for(std::chrono::microseconds(300));
  };
  Budget budget(limits_of(options));
  Board board(instance, options, budget, method.value_or(Method::automatic) == Method::automatic,
              {.on_job = hold_up});
  on_threads(threads, [&] { dispatch(Run(board, options), method, budget); });
  const Result result = board.result();
  return std::tuple(result.counters, result.dual_value, result.upper_bound, result.stop, result.tree,
                    result.multipliers);
}

void expect_repeats(const Instance& instance, std::optional<Method> method, const Options& options) {
  const auto first = outcome(instance, method, options, 1);
  for (const int threads : {2, 8}) {
    const auto again = outcome(instance, method, options, threads);
    EXPECT_EQ(std::get<0>(again), std::get<0>(first)) << threads;
    EXPECT_TRUE(again == first) << threads;
  }
}

Options within(Work work) {
  Options options;
  options.work_limit = sanitized ? work / 8 : work;
  return options;
}

TEST(Deterministic, EveryMethodRepeatsOnAnyThreads) {
  for (const Recipe& recipe :
       {Recipe{40, 200, 1'900, 1, Family::planted}, Recipe{300, 3'000, 15'000, 1, Family::planted}}) {
    const Instance instance = generate(recipe).instance;
    for (const MethodEntry& method : methods()) {
      SCOPED_TRACE(method.name);
      if (method.value != Method::sdp || recipe.vertices < 100)
        expect_repeats(instance, method.value, within(120'000));
    }
    Options joint = within(200'000);
    joint.step = StepRule::joint;
    expect_repeats(instance, Method::ascent, joint);
  }
}

TEST(Deterministic, SolveRepeatsOnEveryKindOfInstance) {
  for (const Recipe& recipe :
       {Recipe{40, 200, 1'900, 1, Family::planted}, Recipe{50, 300, 9'000, 1, Family::planted},
        Recipe{120, {}, {}, 1, Family::angles, 110}, Recipe{600, {}, {}, 1, Family::crossings},
        Recipe{2'000, 20'000, 100'000, 1, Family::planted}}) {
    SCOPED_TRACE(recipe.vertices);
    expect_repeats(generate(recipe).instance, std::nullopt, within(600'000));
  }
}

TEST(Deterministic, AGapOrScarceMemoryChangesNothingInThat) {
  const Instance instance = generate({30, 150, 1'250, 1, Family::planted}).instance;
  Options options = within(400'000);
  options.memory_limit = 1;
  expect_repeats(instance, std::nullopt, options);
  options.gap = 0.1;
  expect_repeats(instance, std::nullopt, options);
  expect_repeats(instance, Method::decomposition, options);
}

TEST(Deterministic, TheOracleRepeatsToo) {
  const Instance instance = random_instance(40, 200, 1'900, 1);
  StableSetProblem problem{{}, instance.conflicts, 39, {}, {}};
  for (const Edge& edge : instance.edges) problem.costs.push_back(edge.weight);
  Options options = within(100'000);
  options.deterministic = true;
  options.workers = 8;
  const ManyThreads many;
  options.threads = 1;
  const StableSetResult first = cheapest_stable_set(problem, options);
  options.threads = 4;
  const StableSetResult again = cheapest_stable_set(problem, options);
  EXPECT_EQ(again.lower_bound, first.lower_bound);
  EXPECT_EQ(again.members, first.members);
}

}  // namespace
}  // namespace stabletree::test
