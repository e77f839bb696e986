#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "core/search/expander.hpp"

namespace stabletree {

/// For measuring a search: hears of each node once it is expanded.
using NodeObserver = std::function<void(const Node& node, std::span<Node> children)>;

/// What a task needs to search.
struct Workspace {
  Expander expander;
  std::vector<Node> stack{};   ///< The nodes that this task will do itself.
  std::vector<Node> spares{};  ///< Finished nodes, whose storage the next children reuse.
};

/// Lends workspaces to tasks. They are not thread-local, since a thread that waits may start another task.
class Workspaces {
 public:
  struct Return {
    Workspaces* owner;

    void operator()(Workspace* workspace) const {
      const std::scoped_lock lock(owner->mutex_);
      owner->idle_.emplace_back(workspace);
    }
  };

  using Lease = std::unique_ptr<Workspace, Return>;

  NodeObserver on_node;

  explicit Workspaces(std::uint64_t seed, Simd simd = best_simd()) : seeds_(seed), simd_(simd) {}

  Lease lease() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) {
      idle_.reserve(++made_);  // so that returning one cannot throw
      return {new Workspace{Expander(seeds_.next(), simd_)}, {this}};
    }
    Lease lease(idle_.back().release(), {this});
    idle_.pop_back();
    return lease;
  }

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<Workspace>> idle_;
  std::size_t made_ = 0;
  Random seeds_;
  Simd simd_;
};

}  // namespace stabletree
