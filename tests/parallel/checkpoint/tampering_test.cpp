// Certificates that the solver wrote, and someone then changed.
#include <gtest/gtest.h>
#include <oneapi/tbb/task_arena.h>

#include <map>
#include <utility>

#include "core/certificate/check/certificate.hpp"
#include "core/certificate/check/input.hpp"
#include "core/certificate/write/frame.hpp"
#include "core/support/random.hpp"
#include "parallel/strategy/dispatch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree {
namespace {

/// A run's certificate, record by record.
struct Recording final : ProofSink {
  /// `method` is unset for `solve`.
  Recording(Instance given, std::optional<Method> method) : instance(std::move(given)), scale(instance) {
    Options options;
    options.presolve = false;
    Budget budget;
    Board board(instance, options, budget, false);
    const Run run(board, options, this);
    tbb::task_arena(1).execute([&] { dispatch(run, method, budget); });
    result = board.result();
    bound = board.best().bound();
  }

  StepId next_step() override { return ++steps; }
  void write(std::string_view record) override { records.emplace_back(record); }

  std::string bytes() const {
    std::string all = certificate_header(instance, scale);
    for (const std::string& record : records) all += record;
    return all + certificate_claim(result, bound);
  }

  std::string fault_of(std::string_view certificate) const {
    return check::check_certificate(instance, memory_source("proof", certificate)).fault;
  }
  std::string fault() const { return fault_of(bytes()); }

  Instance instance;
  Scale scale;
  StepId steps = 0;
  std::vector<std::string> records;
  Result result;
  Cost bound = 0;
};

constexpr std::array<std::optional<Method>, 5> tampered_commands{std::nullopt, Method::cuts, Method::kstab,
                                                                 Method::decomposition, Method::sdp};

Instance small() { return test::random_instance(10, 26, 60, 3); }

TEST(Tampering, ABoundRaisedAboveTheOptimumIsRejected) {
  const Cost optimum = Recording(small(), std::nullopt).bound;
  for (const auto command : tampered_commands) {
    Recording proof(small(), command);
    ASSERT_EQ(proof.fault(), "");
    ASSERT_NE(proof.result.status, Status::infeasible);
    proof.bound = optimum + 1;
    EXPECT_TRUE(test::contains(proof.fault(), "do not prove the claimed bound"));
    proof.result.status = Status::infeasible;
    EXPECT_TRUE(test::contains(proof.fault(), "do not prove that there is no tree"));
  }
}

/// The positions of the records that decide an edge in a search, and have no child.
std::vector<std::size_t> leaves_of(const std::vector<std::string>& records) {
  std::map<StepId, std::size_t> childless;
  for (std::size_t i = 0; i < records.size(); ++i) {
    const Source source = memory_source("record", records[i]);
    check::Input input(source);
    if (input.byte() != 'S') continue;
    const StepId step = input.word();
    childless.erase(input.word());
    if (input.word() != 0) childless[step] = i;
  }
  std::vector<std::size_t> leaves;
  leaves.reserve(childless.size());
  for (const auto& [step, position] : childless) leaves.push_back(position);
  return leaves;
}

// Not every leaf is needed: a later, lower threshold or a restart can close its parent.
TEST(Tampering, ADroppedLeafIsRejected) {
  Recording proof(test::random_instance(36, 140, 760, 2), std::nullopt);
  ASSERT_EQ(proof.fault(), "");
  const std::vector<std::size_t> leaves = leaves_of(proof.records);
  constexpr std::size_t trials = 12;
  ASSERT_GE(leaves.size(), trials);
  std::size_t rejected = 0;
  for (const std::size_t leaf : std::span(leaves).last(trials)) {
    std::string dropped = std::exchange(proof.records[leaf], "");
    rejected += test::contains(proof.fault(), "the steps do not prove") ? 1 : 0;
    proof.records[leaf] = std::move(dropped);
  }
  EXPECT_GT(rejected, trials / 2);
}

TEST(Tampering, AnotherInstanceIsRejectedEvenUnderItsOwnFingerprint) {
  Recording proof(small(), Method::cuts);
  const std::string original = proof.bytes();
  proof.instance.conflicts.resize(5);
  EXPECT_TRUE(test::contains(proof.fault_of(original), "another instance"));
  EXPECT_TRUE(test::contains(proof.fault(), "a row does not follow"));
}

TEST(Tampering, EveryTruncationAndAnExtensionAreRejected) {
  const Recording proof(small(), std::nullopt);
  const std::string bytes = proof.bytes();
  for (std::size_t size = 0; size < bytes.size(); ++size)
    EXPECT_NE(proof.fault_of(bytes.substr(0, size)), "");
  EXPECT_TRUE(test::contains(proof.fault_of(bytes + 'E'), "goes on after its claim"));
}

// Damage may be accepted: under a larger unit, the same number claims less.
TEST(Tampering, NoDamageProvesAFalseBound) {
  const Recording solved(small(), std::nullopt);
  Random random(1);
  for (const auto command : tampered_commands) {
    Recording proof(small(), command);
    proof.bound = solved.bound + 1;
    const std::string bytes = proof.bytes();
    for (int trial = 0; trial < 400; ++trial) {
      std::string damaged = bytes;
      char& victim = damaged[random.below(bytes.size())];
      victim = static_cast<char>(victim ^ (1U << random.below(7)));
      const auto verdict = check::check_certificate(proof.instance, memory_source("proof", damaged));
      if (!verdict.fault.empty()) continue;
      EXPECT_LE(std::stod(verdict.lower_bound.value_or("inf")), solved.result.lower_bound);
    }
  }
}

}  // namespace
}  // namespace stabletree
