#include <gtest/gtest.h>

#include <thread>

#include "core/sdp/semidefinite.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree {
namespace {

/// Runs the tasks of a pair at once.
void pairing_loop(std::size_t count, const std::function<void(std::size_t)>& body) {
  if (count != 2) return serial_loop(count, body);
  const std::jthread first(body, 0);
  body(1);
}

TEST(Overlap, ChangesNoBound) {
  const Problem problem = test::problem_of(test::random_instance(20, 90, 900, 1));
  constexpr std::size_t iterations = 4 * Semidefinite::round_length;
  const auto run = [&](bool overlap, Work share) {
    Semidefinite sdp(problem, {}, pairing_loop);
    if (overlap) sdp.overlap_proofs();
    std::vector<Cost> bounds;
    while (sdp.iterations() < iterations && !sdp.converged()) {
      Budget budget({.work = share});
      sdp.advance(budget, infinite_cost, [&](Cost bound) { bounds.push_back(bound); });
    }
    return std::pair(bounds, sdp.split().multipliers);
  };
  const auto plain = run(false, 1);
  EXPECT_GE(plain.first.size(), 3U);
  for (const Work share : {1, 200, 700}) EXPECT_EQ(run(true, share), plain) << share;
}

TEST(Overlap, ConvergesToTheSameSplitAFewIterationsLater) {
  const Problem problem = test::problem_of(test::random_instance(10, 30, 90, 2));
  Semidefinite plain(problem);
  Semidefinite overlapped(problem, {}, pairing_loop);
  overlapped.overlap_proofs();
  Budget budget;
  for (Semidefinite* sdp : {&plain, &overlapped}) sdp->advance(budget, infinite_cost, nullptr);
  EXPECT_EQ(overlapped.bound(), plain.bound());
  EXPECT_EQ(overlapped.split().multipliers, plain.split().multipliers);
  EXPECT_EQ(overlapped.iterations(), plain.iterations() + 16);
}

}  // namespace
}  // namespace stabletree
