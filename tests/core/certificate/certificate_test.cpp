// Certificates written by hand, as docs/certificates.md describes them.
#include "core/certificate/check/certificate.hpp"

#include <gtest/gtest.h>

#include "core/certificate/write/encoding.hpp"
#include "core/io/instance/fingerprint.hpp"
#include "tests/support/files.hpp"

namespace stabletree::check {
namespace {

using test::contains;

constexpr std::uint64_t in = 1;
constexpr std::uint64_t out = 2;

/// A square with a diagonal. The MST {0, 1, 2} weighs 3 and has a conflict; the optimum {0, 2, 3} weighs 5.
Instance square() { return {"", 4, {{0, 1, 0}, {1, 2, 1}, {2, 3, 2}, {3, 0, 3}, {0, 2, 9}}, {{0, 1}}}; }

/// A signed number that is not negative is written doubled.
std::string record(std::string_view start, std::initializer_list<std::uint64_t> numbers) {
  std::string bytes(start);
  for (const std::uint64_t number : numbers) put(bytes, number);
  return bytes;
}

std::string header() { return record("stabletree certificate 1\n", {fingerprint(square()), 0, 1, 1}); }
std::string claim(std::uint64_t bound) { return record("E", {0, bound, 0}); }

std::string fault_of(std::string_view bytes) {
  return check_certificate(square(), memory_source("proof", bytes)).fault;
}

/// The greatest bound that the records prove; -1 if they are rejected.
int proved_by(const std::string& records, const std::string& start = header()) {
  int bound = 20;
  while (bound >= 0 && !fault_of(start + records + claim(bound)).empty()) --bound;
  return bound;
}

TEST(Certificate, WithoutStepsProvesTheMst) { EXPECT_EQ(proved_by(""), 3); }

TEST(Certificate, ABranchNeedsBothSidesOfOneEdgeUnderOneParent) {
  const std::string with = record("S", {1, 0, in, 0, 0});
  EXPECT_EQ(proved_by(with + record("S", {2, 0, out, 0, 0})), 5);
  EXPECT_EQ(proved_by(with), 3);
  EXPECT_EQ(proved_by(with + record("S", {2, 0, in, 0, 0})), 3);
  EXPECT_EQ(proved_by(with + record("S", {2, 0, out, 1, 0})), 3);
  EXPECT_EQ(proved_by(with + record("S", {2, 1, out, 0, 0})), 3);
}

TEST(Certificate, ARowRaisesTheBoundOnlyIfItIsTrue) {
  EXPECT_EQ(proved_by(record("S", {1, 0, 0, 1, 200, 1, 2, 1, 2, 0, 1})), 5);
  const std::string false_clique = record("S", {1, 0, 0, 1, 200, 1, 2, 1, 3, 0, 1, 2});
  EXPECT_TRUE(contains(fault_of(header() + false_clique + claim(0)), "a row does not follow"));
}

TEST(Certificate, AStepProvesNoMoreThanItsThresholdPlusOne) {
  EXPECT_EQ(proved_by(record("S", {1, 0, 0, 1, 6, 0})), 4);
}

TEST(Certificate, AnImpliedConflictMustFollowAndHoldsOnlyBelowItsStep) {
  EXPECT_TRUE(contains(fault_of(header() + record("C", {0, 2, 3}) + claim(0)), "does not follow"));
  const std::string implied = record("T", {1, 0, in, 4, 0}) + record("C", {1, 2, 3});
  EXPECT_EQ(proved_by(implied + record("S", {2, 1, 0, 1, 200, 1, 1, 1, 2, 2, 3})), 3);
  EXPECT_EQ(proved_by(implied + record("S", {2, 0, 0, 1, 200, 1, 1, 1, 2, 2, 3})), -1);
}

TEST(Certificate, ADecompositionAddsItsHalves) {
  const std::string all = record("D", {1, 0, 5, 0, 0, 1, 2, 2, 4, 3, 6, 4, 18});
  EXPECT_EQ(proved_by(all + record("S", {2, 1, in, 0, 0}) + record("S", {3, 1, out, 0, 0})), 5);
  EXPECT_EQ(proved_by(all + record("D", {2, 1, 0})), -1);
}

// (2 − 2y_0 − 2y_1)² ≥ 0 gives 4y_0 + 4y_1 ≤ 4, which the exponent −1 halves.
TEST(Certificate, ASumOfSquaresMustListEveryFreeEdgeAndTrueCliques) {
  const std::string step = record("T", {1, 0, 0, 2, 200});
  const std::string edges = record("", {5, 0, 1, 2, 3, 4});
  const std::string factor = record("", {2, 3, 3, 0, 4, 0});
  const std::string scaling = record("", {1, 65536});
  EXPECT_EQ(proved_by(step + edges + factor + record("", {0}) + scaling), 5);
  EXPECT_EQ(proved_by(step + edges + factor + record("", {1, 0, 0, 0, 2, 0, 1}) + scaling), 5);
  EXPECT_EQ(proved_by(step + edges + factor + record("", {1, 0, 0, 0, 2, 2, 3}) + scaling), -1);
  EXPECT_EQ(proved_by(step + record("", {4, 0, 1, 2, 3}) + factor + record("", {0}) + scaling), -1);
  EXPECT_EQ(proved_by(step + record("", {5, 0, 1, 2, 3, 3}) + factor + record("", {0}) + scaling), -1);
}

/// Evidence that lists these edges, and whose only term is y_0 times a product of weight 1.
std::string product_of_edge_0(std::initializer_list<std::uint64_t> factor,
                              std::initializer_list<std::uint64_t> edges = {5, 0, 1, 2, 3, 4}) {
  return record("", {2, 200}) + record("", edges) + record("", {1, 0, 0, 1, 0, 1}) + record("", factor) +
         record("", {0, 65536});
}

int proved_in_version_3(const std::string& records) {
  return proved_by(records,
                   record("stabletree certificate 3\n", {fingerprint(square()), 1, 1, '0', 1, '1', 9, 1}));
}

// The cover {2, 3} gives y_0 (y_1 + y_2 + y_3 + y_4 − 2) ≥ 0, and so 2y_0 ≤ y_2 + y_3 + y_4.
TEST(Certificate, ACoverRaisesTheBound) {
  const auto proved = [](std::initializer_list<std::uint64_t> factor) {
    return proved_in_version_3(record("T", {1, 0, 0}) + product_of_edge_0(factor));
  };
  EXPECT_EQ(proved({3, 2, 2, 0, 2, 1}), 4);
  EXPECT_EQ(proved({3, 0}), -1);
  EXPECT_EQ(proved({3, 1, 2, 2}), -1);
  EXPECT_EQ(proved({3, 1, 5, 0}), -1);
}

// Without edge 0 the bound is 6, so a level that is one too high would prove more than the optimum.
TEST(Certificate, ACoverCountsEachVertexOnceAndNeverAll) {
  const auto proved = [](std::initializer_list<std::uint64_t> factor) {
    return proved_in_version_3(record("S", {1, 0, in, 0}) + product_of_edge_0(factor) +
                               record("S", {2, 0, out, 0, 0}));
  };
  EXPECT_EQ(proved({3, 2, 2, 0, 2, 1}), 5);
  EXPECT_EQ(proved({3, 3, 2, 0, 2, 1, 2, 0}), 5);
  EXPECT_EQ(proved({3, 3, 2, 0, 2, 1, 1, 1}), 5);
  EXPECT_EQ(proved({3, 4, 0, 0, 1, 0, 2, 0, 3, 0}), 5);
}

// Edge 2 is fixed in and not listed, so its ends are one vertex. Counted as two, they would prove 5.
TEST(Certificate, ACoverCountsContractedVerticesOnce) {
  const std::string without =
      record("S", {2, 0, out, 2, 0}) + record("S", {3, 2, in, 0, 0}) + record("S", {4, 2, out, 0, 0});
  const auto proved = [&](std::initializer_list<std::uint64_t> factor) {
    return proved_in_version_3(record("S", {1, 0, in, 2}) + product_of_edge_0(factor, {4, 0, 1, 3, 4}) +
                               without);
  };
  EXPECT_EQ(proved({3, 2, 1, 1, 2, 0}), 4);
  EXPECT_EQ(proved({2, 1}), 4);  // as versions 1 and 2 name that vertex
}

TEST(Certificate, EvidenceMayNameTheRowsOfATable) {
  const std::string evidence = record("S", {1, 0, 0, 3, 200, 7, 1, 1, 0, 1, 0});
  EXPECT_EQ(proved_by(record("R", {7, 1, 1, 1, 2, 0, 1}) + evidence), 5);
  EXPECT_EQ(proved_by(record("R", {7, 1, 1, 1, 2, 0, 2}) + evidence), -1);
  EXPECT_EQ(proved_by(record("R", {8, 1, 1, 1, 2, 0, 1}) + evidence), -1);
}

// The conflict y_0 + y_1 ≤ 1, the triangle y_0 + y_1 + y_4 ≤ 2 and −y_4 ≤ 0 add to 2y_0 + 2y_1 ≤ 3.
TEST(Certificate, ACutMustFollowFromRowsThatHold) {
  const auto cut = [](std::uint64_t step, std::uint64_t limit, std::uint64_t conflict,
                      std::uint64_t subtour) {
    return record("H", {step, 9, 2 * limit, 2, 0, 1, 0, 2, 0, conflict, 2, 0, 1, 1, subtour, 3, 0, 1, 3});
  };
  const std::string use = record("S", {2, 0, 0, 3, 200, 0, 1, 0, 1, 9, 1});
  EXPECT_EQ(proved_by(cut(0, 1, 1, 2) + use), 5);
  const auto fault = [&](const std::string& records) {
    return fault_of(header() + records + use + claim(0));
  };
  EXPECT_TRUE(contains(fault(cut(0, 0, 1, 2)), "does not follow from its derivation"));
  EXPECT_TRUE(contains(fault(cut(0, 1, 2, 2)), "does not follow from its derivation"));
  EXPECT_TRUE(contains(fault(cut(0, 1, 0, 2)), "does not hold"));
  EXPECT_TRUE(contains(fault(cut(0, 1, 1, 1)), "does not hold"));
  EXPECT_TRUE(contains(fault(record("T", {1, 0, out, 4, 0}) + cut(1, 1, 1, 2)), "where it was not derived"));
}

TEST(Certificate, PartsAddUpOnlyIfTheyShareNoEdge) {
  const std::string branches = record("S", {3, 1, in, 0, 0}) + record("S", {4, 1, out, 0, 0});
  EXPECT_EQ(proved_by(record("P", {0, 1, 1, 5, 0, 1, 2, 3, 4}) + branches), 5);
  EXPECT_EQ(proved_by(record("P", {0, 2, 1, 5, 0, 1, 2, 3, 4, 2, 1, 3}) + branches), -1);
}

TEST(Certificate, APartIsAMinorAndNamesOnlyItsOwnEdges) {
  // Contracting edges 0 and 1 leaves 2 and 3 parallel. Contracting 2 and 3 does the same to 0 and 1.
  const std::string halves = record("P", {0, 2, 1, 2, 0, 1, 2, 2, 2, 3});
  EXPECT_EQ(proved_by(halves), 3);
  EXPECT_EQ(proved_by(halves + record("S", {3, 1, in, 2, 0})), -1);
  // With edge 2 fixed in, and in a cycle of its minor, that part must not count as infeasible.
  const std::string with = record("T", {1, 0, in, 2, 0}) + record("P", {1, 1, 2, 1, 2});
  const std::string without = record("S", {5, 0, out, 2, 0});
  EXPECT_EQ(proved_by(with + without), 3);
}

TEST(Certificate, AnExactTreeProvesItsOwnWeightAndNoMore) {
  const std::string closed = header() + record("X", {0});
  const Verdict verdict = check_certificate(square(), memory_source("proof", closed + claim(20)));
  EXPECT_EQ(verdict.lower_bound, "3");
  EXPECT_TRUE(contains(fault_of(closed + record("E", {1, 5, 1, 0, 2, 3})), "no tree meets the bound"));
  EXPECT_TRUE(contains(fault_of(closed + record("E", {2})), "do not prove that there is no tree"));
}

TEST(Certificate, TheClaimedTreeIsVerified) {
  const std::string steps = header() + record("S", {1, 0, in, 0, 0}) + record("S", {2, 0, out, 0, 0});
  EXPECT_EQ(fault_of(steps + record("E", {1, 5, 1, 0, 2, 3})), "");
  EXPECT_TRUE(contains(fault_of(steps + record("E", {0, 3, 1, 0, 1, 2})), "has a conflict"));
  EXPECT_TRUE(contains(fault_of(steps + record("E", {0, 5, 1, 2, 3, 4})), "has a cycle"));
  EXPECT_TRUE(contains(fault_of(steps + record("E", {1, 5, 1, 1, 2, 3})), "no tree meets the bound"));
  EXPECT_TRUE(contains(fault_of(steps + record("E", {1, 5, 0})), "no tree meets the bound"));
}

TEST(Certificate, MalformedFilesGetThePlaceAndTheCause) {
  constexpr std::uint64_t huge = std::uint64_t{1} << 62U;
  EXPECT_EQ(fault_of("4 5 1\n"), "proof: byte 1: this is not a certificate");
  EXPECT_TRUE(contains(fault_of("stabletree certificate 4\n"), "only versions 1 to 3"));
  EXPECT_TRUE(
      contains(fault_of(record("stabletree certificate 1\n", {fingerprint(square()), 2, 1, 1})), "grid"));
  EXPECT_TRUE(contains(fault_of(header() + "Y"), "no known kind"));
  EXPECT_TRUE(contains(fault_of(header() + "S" + std::string(11, '\xFF')), "too long"));
  EXPECT_TRUE(contains(fault_of(header() + record("S", {1, 0, in, 5, 0})), "out of range"));
  EXPECT_TRUE(contains(fault_of(header() + record("S", {0, 0, 0, 0})), "one number"));
  EXPECT_TRUE(contains(fault_of(header() + record("S", {1, 0, 0, 1, 0, 1, huge, 1, 2, 0, 1})), "too large"));
  EXPECT_TRUE(contains(fault_of(header() + record("S", {1, 0, 0, 1, 0, 4'000'000'000})), "ends before"));
}

TEST(Fingerprint, IgnoresTheNameAndHowConflictsAreListed) {
  Instance other = square();
  other.name = "other";
  other.conflicts = {{1, 0}, {0, 1}};
  EXPECT_EQ(fingerprint(other), fingerprint(square()));
  other.edges[4].rounded = true;
  EXPECT_NE(fingerprint(other), fingerprint(square()));
}

}  // namespace
}  // namespace stabletree::check
