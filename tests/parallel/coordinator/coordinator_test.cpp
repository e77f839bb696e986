#include "parallel/coordinator/coordinator.hpp"

#include <gtest/gtest.h>

#include <latch>
#include <thread>

#include "tests/support/threads.hpp"

namespace stabletree::test {
namespace {

// The first job ends only once a hundred others have, which a round or a barrier would never allow.
TEST(Coordinator, RefillsAWorkerWhileAnotherIsHeld) {
  std::latch others(100);
  int handed_out = 0;
  int committed = 0;
  Budget budget;
  on_threads(2, [&] {
    coordinate({}, budget, [&]() -> std::optional<Job> {
      if (handed_out == 101) return std::nullopt;
      const bool first = handed_out++ == 0;
      return Job{1, [&, first](Budget&) { first ? others.wait() : others.count_down(); },
                 [&](Work) { ++committed; }};
    });
  });
  EXPECT_EQ(committed, 101);
}

TEST(Coordinator, CommitsByDeclaredEndsWhateverTheJobsReallyTake) {
  const auto order_on = [](int threads) {
    const std::vector<Work> lengths{50, 10, 25, 10, 10, 10};
    std::vector<std::size_t> order;
    std::size_t next = 0;
    Budget budget;
    on_threads(threads, [&] {
      coordinate({.deterministic = true, .planned_workers = 3}, budget, [&]() -> std::optional<Job> {
        if (next == lengths.size()) return std::nullopt;
        const std::size_t i = next++;
        return Job{lengths[i],
                   [i](Budget& own) {
                     std::this_thread::sleep_for(std::chrono::milliseconds(i == 1 ? 5 : 0));
                     own.poll(7);
                   },
                   [&, i](Work) { order.push_back(i); }};
      });
    });
    EXPECT_EQ(budget.spent(), 42);
    return order;
  };
  for (const int threads : {1, 2, 8})
    EXPECT_EQ(order_on(threads), (std::vector<std::size_t>{1, 3, 2, 4, 5, 0}));
}

TEST(Coordinator, HandsOutNoMoreThanTheWorkThatIsLeft) {
  Budget budget({.work = 1'000});
  on_threads(4, [&] {
    coordinate({.planned_workers = 64}, budget, [] {
      return Job{100, [](Budget& own) { own.poll(100); }, [](Work) {}};
    });
  });
  EXPECT_EQ(budget.spent(), 1'000);
  EXPECT_EQ(budget.reason(), Stop::work_limit);
}

TEST(Coordinator, CommitsNothingOnceTheGoalIsMet) {
  Budget budget;
  int committed = 0;
  bool first = true;
  on_threads(4, [&] {
    coordinate({}, budget, [&] {
      return Job{1,
                 [endless = !std::exchange(first, false)](Budget& own) {
                   while (endless && !own.poll()) std::this_thread::yield();
                 },
                 [&](Work) {
                   ++committed;
                   budget.end(Stop::gap_limit);
                 }};
    });
  });
  EXPECT_EQ(committed, 1);
}

TEST(Coordinator, AnExceptionFromAnyStepEndsTheRunAndReachesTheCaller) {
  for (int failing = 0; failing < 12; ++failing) {
    Budget budget;
    std::atomic<int> steps = 0;
    const auto step = [&] {
      if (steps++ == failing) throw std::domain_error("failed");
    };
    const auto next = [&] {
      step();
      return Job{1, [&](Budget&) { step(); },
                 [&](Work) {
                   outside_turn(step);
                   step();
                 }};
    };
    EXPECT_THROW(
        on_threads(1 + failing % 3, [&] { coordinate({.deterministic = failing % 2 == 0}, budget, next); }),
        std::domain_error);
  }
}

// Both threads have a job, so the loop's first piece can end only if the other job runs a piece when it
// polls.
TEST(Coordinator, AnUrgentJobsLoopIsHelpedByJobsThatPoll) {
  std::latch both_begun(2);
  std::latch pieces(2);
  std::atomic<bool> done = false;
  std::vector<Job> jobs(2, Job{1, nullptr, [](Work) {}});
  jobs[0].evaluate = [&](Budget& own) {
    for (both_begun.arrive_and_wait(); !done;) own.poll();
  };
  jobs[1].evaluate = [&](Budget&) {
    both_begun.arrive_and_wait();
    parallel_loop(2, [&](std::size_t) { pieces.arrive_and_wait(); });
    done = true;
  };
  jobs[1].urgent = true;
  jobs[1].parallelism = 1.5;
  Budget budget;
  on_threads(2, [&] {
    coordinate({}, budget, [next = jobs.begin(), &jobs]() mutable {
      return next != jobs.end() ? std::optional(*next++) : std::nullopt;
    });
  });
  EXPECT_TRUE(done);
}

// If it helped at each poll, another job's loops could hold it up for ever.
TEST(Coordinator, ASerialJobThatIsUrgentHelpsNoOther) {
  bool urgent = false;
  std::optional<Job> job = Job{1, [&](Budget&) { urgent = Duty::current().urgent; }, [](Work) {}};
  job->urgent = true;
  Budget budget;
  coordinate({}, budget, [&] { return std::exchange(job, std::nullopt); });
  EXPECT_TRUE(urgent);
}

}  // namespace
}  // namespace stabletree::test
