#include "parallel/machine/parallel_loop.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cfenv>
#include <thread>
#include <utility>

namespace stabletree {
namespace {

thread_local Duty this_duty;

void take_duty(Duty duty) { BusyMeter::turn(std::exchange(this_duty, duty).meter, duty.meter); }

}  // namespace

Duty Duty::current() { return this_duty; }

OnDuty::OnDuty(Duty duty) : before_(this_duty) { take_duty(duty); }
OnDuty::~OnDuty() { take_duty(before_); }

class OpenLoop {
 public:
  OpenLoop(std::size_t count, const std::function<void(std::size_t)>& body) : count_(count), body_(body) {
    duty_.nested = true;
  }

  void run() {
    const OnDuty waiting({});
    if (duty_.urgent) change_posted([&](auto& loops) { loops.push_back(this); });
    // Isolated, so that a waiting thread cannot take up some long task of the caller's, and so that every
    // index runs even if the caller's task group is cancelled.
    tbb::this_task_arena::isolate([&] {
      tbb::task_group_context uncancelled(tbb::task_group_context::isolated);
      const auto threads = std::min<std::size_t>(count_, tbb::this_task_arena::max_concurrency());
      tbb::parallel_for(
          std::size_t{0}, threads, [&](std::size_t) { take_pieces(0); }, tbb::simple_partitioner{},
          uncancelled);
    });
    if (duty_.urgent) change_posted([&](auto& loops) { std::erase(loops, this); });
    while (helpers_ > 0) std::this_thread::yield();
    if (failure_) std::rethrow_exception(failure_);
  }

  static void help(UrgentLoops& posted) {
    std::unique_lock lock(posted.mutex);
    std::erase_if(posted.loops,
                  [](const OpenLoop* loop) { return loop->next_ + loop->reserve_ >= loop->count_; });
    posted.any = !posted.loops.empty();
    if (posted.loops.empty()) return;
    OpenLoop& loop = *posted.loops.back();
    ++loop.helpers_;
    lock.unlock();
    std::fenv_t own{};  // the helper may be flushing subnormal numbers
    std::fegetenv(&own);
    std::fesetenv(FE_DFL_ENV);
    loop.take_pieces(loop.reserve_);
    std::fesetenv(&own);
    --loop.helpers_;
  }

 private:
  void take_pieces(std::size_t reserve) noexcept {
    const OnDuty working(duty_);
    try {
      for (std::size_t i = 0; next_ + reserve < count_ && (i = next_++) < count_;) body_(i);
    } catch (...) {
      next_ = count_;
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  template <class Change>
  void change_posted(const Change& change) const {
    const std::scoped_lock lock(duty_.posted->mutex);
    change(duty_.posted->loops);
    duty_.posted->any = !duty_.posted->loops.empty();
  }

  const std::size_t count_;
  // The last piece is left to the owner, who would otherwise wait for a late helper. Two are meant to
  // overlap.
  const std::size_t reserve_ = count_ > 2 ? 1 : 0;
  const std::function<void(std::size_t)>& body_;
  Duty duty_ = this_duty;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<unsigned> helpers_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

void parallel_loop(std::size_t count, const std::function<void(std::size_t)>& body) {
  count <= 1 ? serial_loop(count, body) : OpenLoop(count, body).run();
}

void help_urgent_loops() {
  UrgentLoops* const posted = this_duty.urgent ? nullptr : this_duty.posted;
  while (posted != nullptr && posted->any.load(std::memory_order_relaxed)) OpenLoop::help(*posted);
}

}  // namespace stabletree
