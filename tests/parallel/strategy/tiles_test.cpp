// Large instances whose conflicts are local, and tiny ones on the same route.
#include <gtest/gtest.h>

#include "core/certificate/check/certificate.hpp"
#include "core/generate/generator.hpp"
#include "parallel/checkpoint/certificate_file.hpp"
#include "parallel/strategy/dispatch.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

constexpr SizeLimits with_tiles_of(std::size_t size, std::size_t searched_edges) {
  return {
      .most_small_edges = 0, .most_searched_edges = searched_edges, .tile_size = size, .least_locality = -2};
}

/// Checks the certificate too.
Result run_on_tiles(const Instance& instance, SizeLimits sizes, Budget::Limits limits,
                    std::optional<Method> method = std::nullopt, Options options = {}, int threads = 1) {
  const Scratch scratch;
  options.certificate = scratch / "proof";
  Budget budget(std::move(limits));
  Board board(instance, options, budget, true, {.size_limits = sizes});
  CertificateFile file(options, instance, board.scale(), std::nullopt);
  on_threads(threads, [&] { dispatch(Run(board, options, &file), method, budget); });
  Result result = board.result();
  file.close(result, board.best().bound());
  EXPECT_EQ(check::check_certificate(instance, file_source(options.certificate)).fault, "");
  return result;
}

void expect_around(const Result& result, std::optional<double> optimum) {
  EXPECT_LE(result.lower_bound.value_or(HUGE_VAL), optimum.value_or(HUGE_VAL) + 1e-9);
  EXPECT_GE(result.upper_bound.value_or(HUGE_VAL), optimum.value_or(HUGE_VAL) - 1e-9);
}

TEST(TinyTiles, AgreeWithBruteForce) {
  std::uint64_t rounds = 0;
  for (std::uint64_t seed = 0; seed < (sanitized ? 60 : 300); ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance =
        seed % 2 == 0 ? tiny_instance(seed) : random_instance(8, 17, 14 + seed % 12, seed);
    const auto optimum = brute_force_optimum(instance);
    Result alone = run_on_tiles(instance, with_tiles_of(1 + seed % 5, 0), {.work = 20'000});
    expect_around(alone, optimum);
    rounds += alone.counters["cut_rounds"];
    const SizeLimits searched = with_tiles_of(1 + seed % 5, 8 + seed % 10);
    expect_around(run_on_tiles(instance, searched, {.work = 50'000}, Method::automatic), optimum);
    const Result solved = run_on_tiles(instance, with_tiles_of(1 + seed % 5, 100), {});
    expect_around(solved, optimum);
    EXPECT_EQ(solved.status, optimum ? Status::optimal : Status::infeasible);
  }
  EXPECT_GT(rounds, 100);
}

TEST(TinyTiles, MayStopAtAnyPoll) {
  const Instance instance = generate({30, {}, {}, 2, Family::angles, 105}).instance;
  const auto optimum = solve(instance).upper_bound;
  for (std::uint64_t polls = 1; polls < 10'000; polls += 1 + polls / (sanitized ? 3 : 12))
    expect_around(run_on_tiles(instance, with_tiles_of(8, 60), stop_at_poll(polls)), optimum);
}

TEST(Tiles, ComeWithinOnePercentAndRepeat) {
  const Instance instance = generate({sanitized ? 400U : 1'500U, {}, {}, 1, Family::angles}).instance;
  Options options;
  options.deterministic = true;
  options.workers = 8;
  options.gap = 0.01;
  const auto run = [&](int threads) {
    return run_on_tiles(instance, {.most_searched_edges = 1'000}, {.work = 5'000'000}, {}, options, threads);
  };
  const Result first = run(1);
  const Result second = run(4);
  EXPECT_EQ(first.stop, Stop::gap_limit);
  EXPECT_TRUE(first.dual_value == second.dual_value && first.tree == second.tree);
  EXPECT_EQ(first.counters, second.counters);
}

TEST(Tiles, PriceABigMThatConflictsForce) {
  Instance instance = generate({400, {}, {}, 1, Family::crossings}).instance;
  constexpr std::int64_t big = 1'000'000'000'000;
  // A triangle whose cheap sides conflict.
  append_block(instance, {"", 3, {{0, 1, 1}, {1, 2, 1}, {0, 2, big}}, {{0, 1}}});
  Options options;
  options.disable = {"presolve"};
  options.gap = 0.01;
  const Result result = run_on_tiles(instance, {.most_searched_edges = 0}, {.work = 2'000'000}, {}, options);
  EXPECT_GT(result.lower_bound.value(), 0.99 * big);
}

TEST(Tiles, GoOnAfterACutWithNoMember) {
  // Two more vertices need two of these five edges, which all conflict.
  Instance instance = generate({400, {}, {}, 1, Family::angles}).instance;
  const auto first = static_cast<std::uint32_t>(instance.edges.size());
  const std::uint32_t a = instance.edges[0].u;
  const std::uint32_t b = instance.edges[0].v;
  instance.vertices += 2;
  instance.edges.insert(instance.edges.end(),
                        {{400, 401, 1}, {a, 400, 50}, {b, 401, 50}, {a, 401, 60}, {b, 400, 60}});
  for (std::uint32_t i = first; i < first + 5; ++i) {
    for (std::uint32_t j = first; j < i; ++j) instance.conflicts.push_back({j, i});
  }
  Options options;
  options.disable = {"sat", "presolve"};
  EXPECT_EQ(run_on_tiles(instance, {}, {.work = 2'000'000}, Method::automatic, options).status,
            Status::infeasible);
}

TEST(Tiles, ARunThatHasStalledSaysSoAndEnds) {
  if (sanitized) GTEST_SKIP() << "it takes millions of units of work";
  Options options;
  options.disable = {"presolve", "zero-half"};
  const Result result = run_on_tiles(generate({40, {}, {}, 2, Family::angles, 105}).instance,
                                     with_tiles_of(10, 0), {.work = 100'000'000}, {}, options);
  EXPECT_EQ(result.status, Status::bounded);
  EXPECT_EQ(result.stop, Stop::converged);
  EXPECT_TRUE(contains(result.notes.at(0), "too many for branching"));
}

}  // namespace
}  // namespace stabletree::test
