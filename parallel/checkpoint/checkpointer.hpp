#pragma once

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

#include "core/checkpoint/writer.hpp"
#include "parallel/checkpoint/pace.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

struct ResumedSearch {
  Run run;
  std::vector<Node> nodes;
};

/// Keeps a run's checkpoint file up to date. A thread of its own saves the board, so a method need do
/// nothing. One that knows more than the board asks `due` wherever that knowledge is at rest, and then saves
/// it.
class Checkpointer {
 public:
  /// If the file exists, posts what it holds to the board. Throws `Error` if it is refused or cannot be
  /// written.
  Checkpointer(std::filesystem::path path, const RunIdentity& identity, Board& board);

  // What the earlier run left.

  /// For the whole instance; null if it had proved nothing with them.
  const std::vector<Cost>* resumed_multipliers() const;

  /// The pooled sets that are stable sets of this run's problem, in its edges.
  std::vector<std::vector<EdgeId>> resumed_pool(const Run& run) const;

  /// If it left a search: `whole`, which must not be reduced yet, under that search's reduction. Call it
  /// once.
  std::optional<Run> resume_search(const Run& whole);

  /// That search, to the first caller only, who from then on must `save_search`.
  std::optional<ResumedSearch> take_search();

  // For the one thread that drives the method. A failure to write does not end the run.

  bool due() const { return Pace::Clock::now() >= method_pace_.next(); }

  /// Keeps the multipliers, and saves.
  void save_multipliers(const Run& run, std::span<const Cost> multipliers, Cost value);

  /// Saves the pool if that is due, and else keeps it for the next save.
  void keep_pool(const Run& run, std::span<const std::vector<EdgeId>> pool);

  /// From now on only this call saves, so that the file keeps its nodes,
  void save_search(const OpenNodes& search);

  /// until the search is given up.
  void drop_search();

  /// The last save. Returns why it failed, or nothing.
  std::string finish();

 private:
  void watch(const std::stop_token& stop);
  void save_for_method();
  void save_board();
  void save(const OpenNodes* search);

  const std::filesystem::path path_;
  const RunIdentity identity_;
  Board& board_;
  Findings resumed_;
  Pace method_pace_{Pace::Clock::now()};

  std::mutex mutex_;
  std::condition_variable_any alarm_;
  Pace pace_ = method_pace_;
  std::vector<std::vector<EdgeId>> pool_;
  std::optional<SavedSearch> waiting_;  // the earlier run's search, until it is taken
  std::optional<Run> waiting_run_;
  bool searching_ = false;  // whether the file has nodes that only the method can write again
  std::string failure_;
  std::jthread watcher_;  // last, so that it ends first
};

}  // namespace stabletree
