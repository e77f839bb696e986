// Parallel loops that get help although every thread has a job.
//
// oneTBB gives a loop only the threads that are idle. So the loops of an urgent job are also posted where the
// other jobs look whenever they poll their budgets, and those take pieces before they go on. The urgent job
// has the cores that it can use, and the others fill its serial stretches. No result depends on who runs a
// piece.
#pragma once

#include <atomic>
#include <mutex>
#include <vector>

#include "core/support/loop.hpp"
#include "parallel/machine/busy_meter.hpp"

namespace stabletree {

class OpenLoop;

/// The urgent loops of one run.
struct UrgentLoops {
  std::mutex mutex;
  std::vector<OpenLoop*> loops;
  std::atomic<bool> any = false;
};

/// What a thread is working for. The pieces of a loop have the duty of its caller.
struct Duty {
  BusyMeter* meter = nullptr;
  UrgentLoops* posted = nullptr;
  bool urgent = false;  ///< Whether it posts its loops there, or else helps those that are.
  bool nested = false;  ///< Whether it is inside a job or a loop.

  static Duty current();
};

/// Gives the calling thread a duty while it lives.
class OnDuty {
 public:
  explicit OnDuty(Duty duty);
  OnDuty(const OnDuty&) = delete;
  OnDuty& operator=(const OnDuty&) = delete;
  ~OnDuty();

 private:
  Duty before_;
};

/// The `Loop` on the caller's arena.
void parallel_loop(std::size_t count, const std::function<void(std::size_t)>& body);

/// Runs pieces of the urgent loops while there are any, unless the caller is urgent itself.
void help_urgent_loops();

}  // namespace stabletree
