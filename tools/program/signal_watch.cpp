#include "tools/program/signal_watch.hpp"

#include <pthread.h>

#include <chrono>
#include <csignal>

namespace stabletree::cli {
namespace {

// `timeout` signals its child and then the child's whole group. That echo is not a second request.
constexpr std::chrono::milliseconds echo_time{20};

sigset_t stop_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  return signals;
}

void listen(const std::stop_token& finished, const std::stop_source& source) {
  const sigset_t signals = stop_signals();
  std::chrono::steady_clock::time_point first;
  for (int number = 0; sigwait(&signals, &number) == 0 && !finished.stop_requested();) {
    const auto now = std::chrono::steady_clock::now();
    if (source.request_stop()) first = now;
    if (now - first < echo_time) continue;
    std::signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    std::raise(number);
  }
}

}  // namespace

void block_stop_signals() {
  const sigset_t signals = stop_signals();
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
}

SignalWatch::SignalWatch() {
  std::signal(SIGPIPE, SIG_IGN);
  // A handler may not touch a stop source, so the signals are blocked and one thread waits for them.
  block_stop_signals();
  listener_ = std::jthread(listen, source_);
}

SignalWatch::~SignalWatch() {
  listener_.request_stop();
  pthread_kill(listener_.native_handle(), SIGINT);
}

}  // namespace stabletree::cli
