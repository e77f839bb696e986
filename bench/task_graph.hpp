// Timed tasks, and how long they would take on any number of cores.
#pragma once

#include <algorithm>
#include <queue>
#include <vector>

#include "core/model/types.hpp"

namespace stabletree {

/// A sequence of stages. Each stage is a forest of tasks, and starts when the one before has ended.
struct TaskGraph {
  struct Task {
    Cost bound = 0;  ///< Of the tasks that are ready, the least goes first.
    double seconds = 0;
    double locked = 0;  ///< Further seconds, under a lock that all tasks share.
    std::vector<std::size_t> children{};
  };

  std::vector<Task> tasks;
  std::vector<std::vector<std::size_t>> stages;  ///< The roots of each.

  std::size_t add(Task task) {
    tasks.push_back(std::move(task));
    return tasks.size() - 1;
  }

  void add_serial(double seconds) { stages.push_back({add({0, seconds})}); }

  /// The time of a greedy schedule. Time under the lock is multiplied by `penalty`.
  double replay(std::size_t cores, double penalty) const {
    std::priority_queue<std::pair<Cost, std::size_t>> ready;
    std::priority_queue<std::pair<double, std::size_t>> running;  // both by negated key
    double now = 0;
    double lock_free = 0;
    for (const std::vector<std::size_t>& roots : stages) {
      for (const std::size_t root : roots) ready.emplace(-tasks[root].bound, root);
      while (!ready.empty() || !running.empty()) {
        for (; !ready.empty() && running.size() < cores; ready.pop()) {
          const Task& task = tasks[ready.top().second];
          lock_free = std::max(lock_free, now) + penalty * task.locked;
          running.emplace(-(lock_free + task.seconds), ready.top().second);
        }
        now = -running.top().first;
        for (const std::size_t child : tasks[running.top().second].children)
          ready.emplace(-tasks[child].bound, child);
        running.pop();
      }
    }
    return now;
  }
};

}  // namespace stabletree
