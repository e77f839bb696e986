#include "parallel/coordinator/schedule.hpp"

#include <gtest/gtest.h>

namespace stabletree {
namespace {

/// Its bound starts at `start`, and gains `slope` with each doubling of its work.
class Steady final : public Technique {
 public:
  Steady(double start, double slope, Claim claim) : start_(start), slope_(slope), claim_(claim) {}

  std::optional<Job> next(Work /*length*/) override {
    return has_jobs ? std::optional(Job{1'000}) : std::nullopt;
  }
  std::string_view phase() const override { return ""; }
  Claim claim() const override { return claim_; }
  bool pending() const override { return is_pending; }
  std::optional<Cost> proved() const override {
    return static_cast<Cost>(start_ + slope_ * std::log2(2 + static_cast<double>(course.now().work) / 1'000));
  }

  bool has_jobs = true;
  bool is_pending = true;

 private:
  double start_;
  double slope_;
  Claim claim_;
};

class Shares : public testing::Test {
 protected:
  Steady& add(double start, double slope, Claim claim = {}) {
    auto technique = std::make_unique<Steady>(start, slope, claim);
    Steady& added = *technique;
    schedule_.add(std::move(technique));
    return added;
  }

  double share_of(const Technique& technique) {
    constexpr int jobs = 5'000;
    int own = 0;
    for (int i = 0; i < jobs; ++i) {
      const auto choice = schedule_.next(1, nullptr).value();
      own += &choice.technique == &technique ? 1 : 0;
      schedule_.record(choice.booking, 1'000, 0);
    }
    return static_cast<double>(own) / jobs;
  }

 private:
  Schedule schedule_;
};

TEST_F(Shares, ABoundThatStaysBehindGetsOnlyWhatItClaims) {
  add(1e6, 1'000);
  EXPECT_NEAR(share_of(add(0, 2'000, {0.05})), 0.05, 0.005);
}

TEST_F(Shares, ABoundThatWouldLeadWithAsMuchWorkTakesOver) {
  add(10'000, 1'000);
  EXPECT_GT(share_of(add(0, 3'000)), 0.9);
}

TEST_F(Shares, AClaimBeginsOnceAnotherBoundHasHadItsTime) {
  add(1e6, 1'000);
  EXPECT_NEAR(share_of(add(0, 0, {0.5, 4'000'000})), 0.1, 0.005);
}

TEST_F(Shares, AClaimBeginsAtOnceIfNoOtherBoundCouldFinishFirst) {
  add(0, 0).is_pending = false;
  EXPECT_GT(share_of(add(0, 0, {0.5, unlimited_work})), 0.5);
}

TEST_F(Shares, TheOthersFillInForALeaderWithNoJob) {
  Steady& leader = add(1e6, 1'000);
  const Steady& other = add(0, 0, {0});
  EXPECT_EQ(share_of(other), 0);
  leader.has_jobs = false;
  EXPECT_EQ(share_of(other), 1);
}

}  // namespace
}  // namespace stabletree
