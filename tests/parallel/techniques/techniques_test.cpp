// Each technique is forced on tiny instances, which others would close before its turn came.
#include <gtest/gtest.h>

#include "core/certificate/check/certificate.hpp"
#include "parallel/checkpoint/certificate_file.hpp"
#include "parallel/machine/options.hpp"
#include "parallel/strategy/dispatch.hpp"
#include "parallel/techniques/table.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

constexpr SizeLimits always_dense{.least_semidefinite_density = 0};
constexpr SizeLimits beyond_the_search{0, 0};

struct Forcing {
  std::string_view name;
  std::string_view phase;                ///< Its effect shows as a gain or a tree in this phase,
  std::string_view counter{};            ///< or else in this counter.
  std::vector<std::string_view> with{};  ///< What it cannot do without.
  SizeLimits sizes = always_dense;
  std::optional<Method> method{};
};

const std::vector<Forcing> forcings{
    {"presolve", "", "fixed_edges", {"cuts", "repair"}, always_dense, Method::automatic},
    {"sat", "sat"},
    {"cuts", "cuts"},
    {"tiles", "tiles", "", {"zero-half"}, {.most_small_edges = 0, .tile_size = 4, .least_locality = -2}},
    {"repair", "repair", "", {}, beyond_the_search},
    {"parts", "", "parts", {"presolve", "search"}},
    {"search", "search"},
    {"joint", "decomposition", "", {}, always_dense, Method::automatic},
    {"zero-half", "zero-half cuts"},
    {"sdp", "sdp"},
    {"rounding", "rounding", "", {"cuts"}, beyond_the_search},
    {"dives", "dives", "", {"cuts"}, beyond_the_search},
    {"local-search", "local search", "", {"search"}, beyond_the_search},
    {"regions", "regions", "", {"search"}, beyond_the_search},
    {"sat-repair", "sat repair", "", {"search", "sat"}, beyond_the_search},
};

struct Known {
  Instance instance;
  std::optional<double> optimum;
};

/// Two or three tiny instances in a chain, so that each is an independent part.
Known chain(std::uint64_t seed) {
  Known known{{"", 1, {}, {}}, 0};
  for (std::uint64_t i = 0; i < 2 + seed % 2; ++i) {
    const Instance block = random_instance(7, 16, 14 + seed % 12, 3 * seed + i, seed % 5 == 0 ? 2 : 30);
    const auto optimum = brute_force_optimum(block);
    known.optimum = known.optimum && optimum ? std::optional(*known.optimum + *optimum) : std::nullopt;
    append_block(known.instance, block);
  }
  return known;
}

Result solve_with(const Forcing& forcing, const Instance& instance, bool search, unsigned workers) {
  const Scratch scratch;
  Options options;
  options.workers = workers;
  options.deterministic = workers > 1;
  options.certificate = scratch / "proof";
  for (const TechniqueEntry& entry : techniques()) {
    if (entry.name != forcing.name && std::ranges::count(forcing.with, entry.name) == 0 &&
        !(search && entry.name == "search"))
      options.disable.emplace_back(entry.name);
  }
  if (forcing.sizes.most_searched_edges == 0) options.work_limit = 5'000;
  Budget budget(limits_of(options));
  Board board(instance, options, budget, true, {.size_limits = forcing.sizes});
  CertificateFile file(options, instance, board.scale(), std::nullopt);
  on_threads(workers > 1 ? 4 : 1, [&] { dispatch(Run(board, options, &file), forcing.method, budget); });
  Result result = board.result();
  file.close(result, board.best().bound());
  EXPECT_EQ(check::check_certificate(instance, file_source(options.certificate)).fault, "");
  return result;
}

bool had_effect(const Forcing& forcing, Result& result) {
  const auto phase = std::ranges::find(result.phases, forcing.phase, &Phase::name);
  return phase != result.phases.end() ? phase->bound_gain > 0 || phase->trees > 0
                                      : result.counters[std::string(forcing.counter)] > 0;
}

class Forced : public testing::TestWithParam<std::size_t> {};

TEST_P(Forced, HasItsEffectAndAgreesWithBruteForce) {
  const auto forcing = std::ranges::find(forcings, techniques()[GetParam()].name, &Forcing::name);
  ASSERT_NE(forcing, forcings.end());
  constexpr std::uint64_t seeds = sanitized ? 20 : 40;
  for (const unsigned workers : {1, 128}) {
    std::uint64_t effects = 0;
    for (std::uint64_t seed = 0; seed < seeds; ++seed) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", workers " << workers);
      const auto [instance, optimum] = chain(seed);
      Result alone = solve_with(*forcing, instance, false, workers);
      effects += had_effect(*forcing, alone) ? 1 : 0;
      ASSERT_LE(alone.lower_bound.value_or(HUGE_VAL), optimum.value_or(HUGE_VAL));
      ASSERT_GE(alone.upper_bound.value_or(HUGE_VAL), optimum.value_or(HUGE_VAL));
      if (forcing->sizes.most_searched_edges == 0 || forcing->method) continue;
      const Result solved = solve_with(*forcing, instance, true, workers);
      ASSERT_EQ(solved.status, optimum ? Status::optimal : Status::infeasible);
      ASSERT_EQ(solved.upper_bound, optimum);
    }
    EXPECT_GE(effects, seeds / 8) << workers;
  }
}

INSTANTIATE_TEST_SUITE_P(Techniques, Forced, testing::Range<std::size_t>(0, techniques().size()),
                         [](const auto& entry) {
                           std::string name(techniques()[entry.param].name);
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(Disable, AnySetOfTechniquesLeavesARunSoundAndEnding) {
  const ManyThreads many;
  for (std::uint64_t seed = 0; seed < (sanitized ? 60 : 400); ++seed) {
    const auto [instance, optimum] = chain(seed);
    Random random(seed);
    Options options;
    options.threads = 1 + seed % 3;
    options.workers = seed % 4 == 0 ? 128 : 0;
    for (const TechniqueEntry& entry : techniques()) {
      if (random.below(3) == 0) options.disable.emplace_back(entry.name);
    }
    const Result result = seed % 5 == 0 ? bound(instance, options) : solve(instance, options);
    ASSERT_EQ(result.stop, Stop::converged) << seed;
    ASSERT_LE(result.lower_bound.value_or(HUGE_VAL), optimum.value_or(HUGE_VAL)) << seed;
    if (seed % 5 == 0 || std::ranges::count(options.disable, "search") > 0) continue;
    ASSERT_EQ(result.status, optimum ? Status::optimal : Status::infeasible) << seed;
    ASSERT_EQ(result.upper_bound, optimum) << seed;
  }
}

TEST(Disable, AnUnknownNameIsRefusedAndANamedMethodNotesTheOption) {
  Options options;
  options.disable = {"magic"};
  EXPECT_TRUE(contains(error_of([&] { solve(tiny_instance(1), options); }), "zero-half"));
  options.disable = {"sdp"};
  options.method = Method::mst;
  EXPECT_TRUE(contains(bound(random_instance(5, 8, 1, 1), options).notes.at(0), "disable has no effect"));
}

}  // namespace
}  // namespace stabletree::test
