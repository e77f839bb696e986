#pragma once

#include <algorithm>
#include <chrono>
#include <queue>
#include <unordered_map>
#include <vector>

#include "parallel/machine/platform.hpp"

namespace stabletree {

/// Times the jobs, loops and coordinator's turns of a run on one thread, and tells how long they would take
/// on more. A job follows the turn that handed it out, and a turn follows the turn before and the job that it
/// commits.
class TaskGraph {
 public:
  /// A platform that reports here.
  Platform platform() {
    return {.loop = [this](std::size_t count, const auto& body) { record_loop(count, body); },
            .on_job = [this](JobEvent event, const void* job) { record_job(event, jobs_[job]); }};
  }

  /// Forgets what has been recorded. No job or loop may be under way.
  void restart() { *this = {}; }

  /// Ends the recording.
  void stop() { close(); }

  /// The time of a greedy schedule, in which the task that was recorded first goes first.
  double replay(std::size_t cores) const {
    std::vector<std::size_t> waiting(tasks_.size());
    for (const Task& task : tasks_) {
      for (const std::size_t next : task.successors) ++waiting[next];
    }
    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> ready;
    std::priority_queue<std::pair<double, std::size_t>> running;  // by negated end
    double now = 0;
    const auto start = [&](std::size_t task) { running.emplace(-(now + tasks_[task].seconds), task); };
    for (ready.push(0); !ready.empty() || !running.empty();) {
      for (; !ready.empty() && running.size() < cores; ready.pop()) start(ready.top());
      const auto [end, ended] = running.top();
      running.pop();
      now = -end;
      for (const std::size_t next : tasks_[ended].successors) {
        if (--waiting[next] > 0) continue;
        // A thread keeps its core from one stretch of its work to the next.
        tasks_[next].continues&& running.size() < cores ? start(next) : ready.push(next);
      }
    }
    return now;
  }

 private:
  // Assumed costs: of passing the coordinator's lock to another core, and of starting and joining a loop.
  static constexpr double lock_seconds = 1e-6;
  static constexpr double loop_seconds = 1e-5;

  struct Task {
    double seconds = 0;
    bool continues = false;
    std::vector<std::size_t> successors{};
  };

  /// The tasks at which a job was handed out, at which the coordinator waited for it, and at which it ended.
  struct JobRecord {
    std::size_t handed_out;
    std::size_t interrupted;
    std::size_t ended;
  };

  std::size_t close() {
    const auto now = std::chrono::steady_clock::now();
    tasks_[current_].seconds += std::chrono::duration<double>(now - std::exchange(last_, now)).count();
    return current_;
  }

  void open(Task task, std::span<const std::size_t> predecessors) {
    for (const std::size_t before : predecessors) tasks_[before].successors.push_back(tasks_.size());
    current_ = tasks_.size();
    tasks_.push_back(std::move(task));
    last_ = std::chrono::steady_clock::now();
  }

  void record_loop(std::size_t count, const std::function<void(std::size_t)>& body) {
    if (count <= 1) return serial_loop(count, body);
    const std::size_t fork = close();
    std::vector<std::size_t> ends;
    for (std::size_t i = 0; i < count; ++i) {
      open({}, std::array{fork});
      body(i);
      ends.push_back(close());
    }
    open({loop_seconds, true}, ends);
  }

  void record_job(JobEvent event, JobRecord& job) {
    switch (event) {
      case JobEvent::handed_out:
        return open({0, true}, std::array{job.handed_out = close()});
      case JobEvent::begun:
        job.interrupted = close();
        return open({}, std::array{job.handed_out});
      case JobEvent::evaluated:
        job.ended = close();
        return open({0, true}, std::array{job.interrupted});
      case JobEvent::committing:
        return open({lock_seconds, true}, std::array{close(), job.ended});
    }
  }

  std::vector<Task> tasks_{1};
  std::unordered_map<const void*, JobRecord> jobs_;
  std::size_t current_ = 0;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace stabletree
