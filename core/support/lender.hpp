#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

namespace stabletree {

/// Lends scratch objects to tasks. They are not thread-local, since a thread that waits may start another
/// task.
template <class T>
class Lender {
 public:
  struct Return {
    Lender* owner;
    void operator()(T* item) const {
      const std::scoped_lock lock(owner->mutex_);
      owner->idle_.emplace_back(item);
    }
  };
  using Lease = std::unique_ptr<T, Return>;

  explicit Lender(std::function<std::unique_ptr<T>()> make = [] { return std::make_unique<T>(); })
      : make_(std::move(make)) {}

  Lease lease() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) {
      idle_.reserve(++made_);  // so that returning one cannot throw
      return {make_().release(), {this}};
    }
    Lease lease(idle_.back().release(), {this});
    idle_.pop_back();
    return lease;
  }

 private:
  std::function<std::unique_ptr<T>()> make_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<T>> idle_;
  std::size_t made_ = 0;
};

}  // namespace stabletree
