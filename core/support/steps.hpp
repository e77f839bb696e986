#pragma once

#include <coroutine>
#include <utility>

#include "core/support/budget.hpp"

namespace stabletree {

/// A computation that pauses with `co_yield work`, where `work` is what it did since the last pause. It can
/// so be resumed in slices of any length, and takes the same course however it is sliced. One runs another by
/// `for (Steps inner = ...; inner.next();) co_yield inner.work();`.
class [[nodiscard]] Steps {
 public:
  struct promise_type {  // NOLINT(readability-identifier-naming): the language fixes this name
    Work work = 0;

    Steps get_return_object() { return Steps(Handle::from_promise(*this)); }
    std::suspend_always initial_suspend() const noexcept { return {}; }
    std::suspend_always final_suspend() const noexcept { return {}; }
    std::suspend_always yield_value(Work done) noexcept {
      work = done;
      return {};
    }
    void return_void() const noexcept {}
    [[noreturn]] void unhandled_exception() const { throw; }
  };

  Steps(Steps&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Steps(const Steps&) = delete;
  Steps& operator=(Steps&&) = delete;
  Steps& operator=(const Steps&) = delete;
  ~Steps() {
    if (handle_) handle_.destroy();
  }

  /// Runs to the next pause. False at the end.
  bool next() {
    if (!handle_.done()) handle_.resume();
    return !handle_.done();
  }

  Work work() const { return handle_.promise().work; }

  /// Runs until the end, or until the budget says stop. True at the end.
  bool run(Budget& budget) {
    for (Work done = 0; !budget.poll(done); done = work()) {
      if (!next()) return true;
    }
    return false;
  }

 private:
  using Handle = std::coroutine_handle<promise_type>;

  explicit Steps(Handle handle) : handle_(handle) {}

  Handle handle_;
};

/// Adds up the estimated cost of small operations, so that a loop pauses neither too often nor too seldom.
class Meter {
 public:
  void add(std::uint64_t nanoseconds) { nanoseconds_ += nanoseconds; }
  bool due() const { return nanoseconds_ >= pause_interval; }

  Work take() {
    const Work work = nanoseconds_ / 1000;
    nanoseconds_ %= 1000;
    return work;
  }

 private:
  static constexpr std::uint64_t pause_interval = 50'000;  // a thousand times the cost of a poll

  std::uint64_t nanoseconds_ = 0;
};

}  // namespace stabletree
