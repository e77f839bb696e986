#include <gtest/gtest.h>

#include "core/certificate/check/certificate.hpp"
#include "core/certificate/check/clauses.hpp"
#include "core/certificate/write/encoding.hpp"
#include "core/io/instance/fingerprint.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::check {
namespace {

TEST(Clauses, ALemmaFollowsByUnitPropagationFromWhatIsKept) {
  Clauses clauses(4);
  for (const auto& clause : {std::vector<Literal>{2, 4}, {2, 5}, {3, 6}}) clauses.add(clause);
  EXPECT_TRUE(clauses.implies(std::vector<Literal>{2}));
  EXPECT_FALSE(clauses.implies(std::vector<Literal>{4}));
  clauses.remove({5, 2});
  EXPECT_FALSE(clauses.implies(std::vector<Literal>{2}));
  clauses.add({7});
  EXPECT_FALSE(clauses.contradictory());
  clauses.add({5});
  EXPECT_TRUE(clauses.contradictory());
}

std::string numbers(std::initializer_list<std::uint64_t> values) {
  std::string bytes;
  for (const std::uint64_t value : values) put(bytes, value);
  return bytes;
}

/// For weights from 0 to 9.
std::string fault_of_records(const Instance& instance, const std::string& records) {
  const std::string bytes =
      "stabletree certificate 3\n" + numbers({fingerprint(instance), 1, 1, '0', 1, '1', 9, 1}) + records;
  return check_certificate(instance, memory_source("proof", bytes)).fault;
}

TEST(Refutation, IsRefusedUnlessItsGroupsCutsAndLemmasHold) {
  // Each vertex of the triangle could do without either edge of the conflict, but not without both.
  Instance triangle{"", 3, {{0, 1, 0}, {1, 2, 1}, {0, 2, 9}}, {{0, 1}}};
  const auto fault = [&](const std::string& graph, const std::string& rest) {
    return fault_of_records(triangle, "U" + numbers({0}) + graph + rest + "eE" + numbers({2}));
  };
  const std::string whole = numbers({3, 0, 3, 0, 0, 1, 1, 1, 2, 2, 0, 2});
  const std::string no_cuts = numbers({0});
  using test::contains;
  EXPECT_TRUE(contains(fault(whole, no_cuts), "without a contradiction"));
  EXPECT_TRUE(contains(fault(whole, no_cuts + "a" + numbers({15, 0})), "does not follow"));
  EXPECT_TRUE(contains(fault(whole, numbers({1, 3, 0, 1, 1})), "holds the root"));
  EXPECT_TRUE(contains(fault(whole, numbers({1, 0})), "is empty"));
  EXPECT_TRUE(contains(fault(numbers({3, 0, 2, 0, 0, 1, 1, 1, 2}), no_cuts), "leaves out an edge"));
  EXPECT_TRUE(contains(fault(numbers({2, 0, 0}), no_cuts), "empty group"));
  EXPECT_TRUE(contains(fault(numbers({3, 0, 2, 0, 0, 1, 0, 0, 1}), no_cuts), "twice"));
  triangle.conflicts.insert(triangle.conflicts.end(), {{0, 2}, {1, 2}});
  EXPECT_EQ(fault(whole, no_cuts + "a" + numbers({3, 0})), "");
}

TEST(FreeEdges, MustHaveNoConflictAndLieInTheMinimumSpanningTree) {
  const Instance square{"", 4, {{0, 1, 0}, {1, 2, 1}, {2, 3, 2}, {3, 0, 3}, {0, 2, 9}}, {{0, 1}}};
  const auto fault = [&](std::uint64_t edge) {
    return fault_of_records(square, "M" + numbers({1, 1, edge}) + "E" + numbers({0, 3, 0}));
  };
  EXPECT_EQ(fault(2), "");
  EXPECT_TRUE(test::contains(fault(0), "has a conflict"));
  EXPECT_TRUE(test::contains(fault(4), "not in the minimum spanning tree"));
}

// Without one conflict of a minimal explanation there is a tree, so the same records must fail.
TEST(Refutation, OfTheSolverChecksAndFailsOnceTheInstanceHasATree) {
  const test::Scratch scratch;
  std::size_t refused = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Instance instance = test::random_instance(8, 14, 24 + seed, seed);
    Options options;
    options.threads = 1;
    options.explain = true;
    const std::optional<Explanation> explanation = solve(instance, options).explanation;
    if (!explanation) continue;
    instance.conflicts = explanation->conflicts;
    options.certificate = scratch / "proof";
    options.disable = {"presolve", "cuts", "search", "zero-half", "sdp"};
    ASSERT_EQ(solve(instance, options).status, Status::infeasible);
    const std::string bytes = scratch.read("proof");
    ASSERT_EQ(check_certificate(instance, memory_source("proof", bytes)).fault, "") << seed;
    const std::string own = numbers({fingerprint(instance)});
    for (const Conflict conflict : explanation->conflicts) {
      Instance other = instance;
      std::erase(other.conflicts, conflict);
      std::string forged = bytes;
      forged.replace(forged.find(own), own.size(), numbers({fingerprint(other)}));
      const std::string fault = check_certificate(other, memory_source("proof", forged)).fault;
      ASSERT_NE(fault, "") << seed;
      refused += test::contains(fault, "learned clause") || test::contains(fault, "contradiction") ? 1 : 0;
    }
  }
  EXPECT_GT(refused, 50);
}

}  // namespace
}  // namespace stabletree::check
