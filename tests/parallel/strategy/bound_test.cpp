#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "core/weights/scale.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/simplex.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

Options with(Method method, StepRule step = StepRule::midpoint) {
  Options options;
  options.method = method;
  options.step = step;
  options.threads = 1;
  return options;
}

double converged_value(const Instance& instance, Method method, StepRule step = StepRule::midpoint) {
  const Result result = bound(instance, with(method, step));
  EXPECT_EQ(result.stop, Stop::converged);
  return result.dual_value.value_or(infinity);
}

TEST(Bound, TheMethodsAreOrderedAndZetaMatchesTheEnumeratedProgram) {
  std::size_t gaps = 0;
  constexpr std::uint64_t cases = sanitized ? 250 : 1500;  // the enumerated program is slow
  for (std::uint64_t seed = 0; seed < cases && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = seed % 3 == 0 ? random_instance(7, 13, 15, seed) : tiny_instance(seed);
    const Scale scale(instance);
    const double optimum = brute_force_optimum(instance).value_or(infinity);
    const double error = 1e-3 * scale.difference(scale.unit());
    const double lp = converged_value(instance, Method::lp);
    const double cuts = converged_value(instance, Method::cuts);
    const double zeta = converged_value(instance, Method::decomposition);
    const double joint = converged_value(instance, Method::ascent, StepRule::joint);
    EXPECT_LE(converged_value(instance, Method::mst), lp);
    EXPECT_LE(lp, cuts + error);
    EXPECT_LE(cuts, zeta + error);
    EXPECT_LE(converged_value(instance, Method::ascent), zeta + error);
    EXPECT_LE(converged_value(instance, Method::kstab), zeta + error);
    EXPECT_LE(zeta, optimum);
    if (const auto exact = zeta_by_enumeration(problem_of(instance))) {
      const double truth = scale.total(std::llround(*exact * static_cast<double>(scale.unit())));
      EXPECT_NEAR(zeta, truth, error);
      EXPECT_NEAR(joint, truth, error);
      EXPECT_LE(joint, truth + error / 1000);
      gaps += zeta < optimum - 2 * error ? 1 : 0;
    } else {
      EXPECT_EQ(zeta, infinity);
      EXPECT_EQ(joint, infinity);
    }
  }
  EXPECT_GT(gaps, cases / 300);
}

TEST(Bound, EveryMethodIsValidAtAnyWorkLimitWithOrWithoutPresolve) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Instance instance = tiny_instance(seed);
    const double optimum = brute_force_optimum(instance).value_or(infinity);
    for (const Method method : {Method::automatic, Method::mst, Method::kstab, Method::lp, Method::cuts,
                                Method::ascent, Method::decomposition, Method::sdp}) {
      Options options = with(method, seed % 3 == 0 ? StepRule::joint : StepRule::midpoint);
      options.presolve = seed % 2 == 0;
      options.work_limit = seed * seed % 1009;
      const Result result = bound(instance, options);
      ASSERT_LE(result.lower_bound.value_or(infinity), optimum) << seed;
      ASSERT_LE(result.dual_value.value_or(infinity), result.lower_bound.value_or(infinity)) << seed;
      ASSERT_GE(result.upper_bound.value_or(infinity), optimum) << seed;
      ASSERT_EQ(result.status == Status::optimal,
                result.upper_bound && result.upper_bound == result.lower_bound)
          << seed;
    }
  }
}

TEST(Bound, MultipliersThatOneRunWritesStartAnother) {
  const Instance instance = random_instance(20, 60, 130, 1);
  for (const Method method : {Method::ascent, Method::decomposition}) {
    const Result first = bound(instance, with(method));
    Options options = with(Method::ascent);
    options.multipliers = first.multipliers;
    const Result second = bound(instance, options);
    EXPECT_GE(second.dual_value.value_or(0), first.dual_value.value_or(infinity) - 1e-3);
    EXPECT_TRUE(method != Method::ascent || second.counters.at("steps") == 0);
  }
  Options poor = with(Method::decomposition);
  poor.multipliers.assign(instance.edges.size(), 0);
  EXPECT_NEAR(bound(instance, poor).dual_value.value_or(0), converged_value(instance, Method::decomposition),
              1e-3);
}

TEST(Bound, AFewVastWeightsDoNotKeepAMethodFromConverging) {
  Instance heavy = random_instance(25, 100, 400, 2);
  Instance vast = heavy;
  for (std::size_t edge = 0; edge < heavy.edges.size(); edge += 20) {
    heavy.edges[edge].weight = 2'000;
    vast.edges[edge].weight = 1'000'000'000;
  }
  for (const Method method : {Method::kstab, Method::lp, Method::decomposition}) {
    Options options = with(method);
    options.work_limit = 2'000'000;
    const Result result = bound(vast, options);
    EXPECT_EQ(result.stop, Stop::converged);
    EXPECT_NEAR(result.dual_value.value_or(0), converged_value(heavy, method), 0.05);
  }
}

// The oracle cannot finish here, so only steps on its open nodes can pass the linear bound.
TEST(Bound, JointStepsRiseWhereTheOracleCannotFinish) {
  const Instance instance = random_instance(50, 300, 3'400, 1);
  Options options = with(Method::ascent, StepRule::joint);
  options.work_limit = 400'000;
  const Result joint = bound(instance, options);
  options.method = Method::cuts;
  EXPECT_EQ(joint.stop, Stop::work_limit);
  EXPECT_GT(joint.counters.at("rounds"), 5U);
  EXPECT_GT(joint.dual_value.value(), 1.02 * bound(instance, options).dual_value.value());
}

TEST(Bound, AnOptionWithNoEffectIsNoted) {
  const Instance small = random_instance(5, 8, 2, 1);
  const auto notes = [](const Instance& instance, Options options) {
    options.work_limit = 1'000;
    return bound(instance, options).notes.size();
  };
  EXPECT_EQ(notes(small, with(Method::ascent, StepRule::joint)), 0U);
  EXPECT_EQ(notes(small, with(Method::cuts, StepRule::joint)), 1U);
  Options options = with(Method::lp);
  options.multipliers.assign(8, 0);
  options.select = Selection::first;
  EXPECT_EQ(notes(small, options), 2U);
  const Instance large = random_instance(300, 2'100, 3'000, 1);
  EXPECT_EQ(notes(large, with(Method::ascent)), 1U);
  EXPECT_EQ(notes(large, with(Method::ascent, StepRule::joint)), 0U);
}

TEST(Bound, RefusesOptionsThatMakeNoSense) {
  const Instance instance = random_instance(5, 8, 2, 1);
  const auto refuses = [&](const auto& spoil) {
    Options options;
    spoil(options);
    EXPECT_THROW(bound(instance, options), Error);
  };
  refuses([](Options& options) { options.time_limit = -1; });
  refuses([](Options& options) { options.gap = infinity - infinity; });
  refuses([](Options& options) { options.multipliers = {1}; });
  refuses([](Options& options) { options.multipliers.assign(8, infinity); });
  refuses([](Options& options) { options.initial_solution = {0, 0, 1, 99}; });
}

}  // namespace
}  // namespace stabletree::test
