#include "parallel/machine/arena.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/global_control.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "parallel/machine/options.hpp"

namespace stabletree {
namespace {

/// The process in which oneTBB started its workers, or 0.
std::atomic<pid_t> owner_of_workers = 0;

/// A fork copies no threads, but oneTBB still counts the parent's workers, and so starts no others.
bool workers_stayed_in_parent() { return owner_of_workers != 0 && owner_of_workers != getpid(); }

}  // namespace

tbb::task_arena arena_for(const Options& options) {
  if (workers_stayed_in_parent()) return {1};
  // A wider arena would get no more threads, and oneTBB would print a warning.
  const std::size_t threads = std::min<std::size_t>(
      thread_count(options), tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
  if (threads > 1) owner_of_workers = getpid();
  return {static_cast<int>(threads)};
}

void record_threads(const Options& options, Result& result) {
  result.threads = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
  if (result.threads >= options.threads) return;
  result.notes.push_back(fmt::format(
      "The run had {} of the {} threads that were asked for, because {}.", result.threads, options.threads,
      workers_stayed_in_parent() ? "this process was forked after an earlier call"
                                 : "this process has no more cores, or its oneTBB is limited"));
}

}  // namespace stabletree
