#pragma once

#include <stop_token>
#include <thread>

namespace stabletree::cli {

/// Holds SIGINT and SIGTERM back from this thread and those that it starts.
void block_stop_signals();

/// From its making on, the first SIGINT or SIGTERM requests a stop and a second one kills. A closed pipe is
/// an error instead of a death, so that the other outputs are still written. Make it before any other thread
/// exists: they inherit its signal mask.
class SignalWatch {
 public:
  SignalWatch();
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch();

  std::stop_token token() const { return source_.get_token(); }

 private:
  std::stop_source source_;
  std::jthread listener_;
};

}  // namespace stabletree::cli
