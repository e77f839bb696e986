#include <gtest/gtest.h>

#include <cmath>

#include "core/certificate/check/certificate.hpp"
#include "parallel/checkpoint/certificate_file.hpp"
#include "tests/support/files.hpp"
#include "tests/support/searches.hpp"
#include "tests/support/threads.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

// The root gets few iterations and no tree, so that it takes branching to close the gap.
TEST(SemidefiniteSearch, NeverPassesTheOptimumAndProvesIt) {
  const Scratch scratch;
  Options options;
  options.certificate = scratch / "proof";
  std::uint64_t nodes = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Instance instance = random_instance(7, 18, 16 + seed % 25, seed);
    const double optimum = brute_force_optimum(instance).value_or(HUGE_VAL);
    Budget budget;
    Board board(instance, options, budget, true);
    CertificateFile file(options, instance, board.scale(), std::nullopt);
    const stabletree::Run run(board, options, &file);
    on_threads(seed % 2 == 0 ? 1 : 4, [&] {
      TreeSearch search = semidefinite_search(run, 5 * (seed % 80), budget);
      while (!run.closed()) {
        Budget share(budget,
                     seed % 3 == 0 ? 100 : 3'000);  // the first ends within a node, which is then put back
        search.search().run(share);
        ASSERT_LE(board.result().lower_bound.value_or(HUGE_VAL), optimum) << seed;
      }
    });
    Result result = board.result();
    ASSERT_EQ(result.upper_bound.value_or(HUGE_VAL), optimum) << seed;
    file.close(result, board.best().bound());
    EXPECT_EQ(check::check_certificate(instance, file_source(options.certificate)).fault, "") << seed;
    nodes += result.counters["sdp_nodes"];
  }
  EXPECT_GT(nodes, 200U);
}

}  // namespace
}  // namespace stabletree::test
