#pragma once

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

#include "core/checkpoint/writer.hpp"
#include "parallel/checkpoint/certificate_file.hpp"
#include "parallel/checkpoint/pace.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// Keeps a run's checkpoint file up to date. A thread of its own saves the board, so a method need do
/// nothing. Only the search knows more than the board. It saves its nodes when that is `due`.
class Checkpointer {
 public:
  /// If the file exists, posts what it holds to the board. Throws `Error` if it is refused or cannot be
  /// written. If the options ask for a certificate, it opens or continues that in `certificate`.
  Checkpointer(const Instance& instance, const Options& options, const RunIdentity& identity, Board& board,
               std::optional<CertificateFile>& certificate);

  /// The grid that a run with this checkpoint must use.
  static GridVersion grid_of(const std::filesystem::path& path);

  // What the earlier run left.

  /// If it left a search: `whole`, which must not be reduced yet, under that search's reduction. Call it
  /// once.
  std::optional<Run> resume_search(const Run& whole);

  /// That run, while the search still waits to be taken.
  std::optional<Run> waiting_run() const { return waiting_run_; }

  /// The search's nodes, to the first caller only, who from then on must `save_search`.
  std::optional<std::vector<Node>> take_search();

  // For the coordinator. A failure to write does not end the run.

  bool due() const { return Pace::Clock::now() >= method_pace_.next(); }

  /// From now on only this call saves, so that the file keeps its nodes,
  void save_search(const OpenNodes& search);

  /// until the search is given up.
  void drop_search();

  /// The last save. Returns why it failed, or nothing.
  std::string finish();

 private:
  void watch(const std::stop_token& stop);
  void resume(Checkpoint saved);
  void save_board();
  void save(const OpenNodes* search);

  const std::filesystem::path path_;
  const RunIdentity identity_;
  Board& board_;
  CertificateFile* certificate_ = nullptr;
  Cost certified_ = 0;  // a method may post a bound before it writes the proof
  Pace method_pace_{Pace::Clock::now()};

  std::mutex mutex_;
  std::condition_variable_any alarm_;
  Pace pace_ = method_pace_;
  std::optional<SavedSearch> waiting_;  // the earlier run's search, until it is taken
  std::optional<Run> waiting_run_;
  bool searching_ = false;  // whether the file has nodes that only the method can write again
  bool closed_ = false;
  std::uint64_t saves_ = 0;
  std::string failure_;
  std::jthread watcher_;  // last, so that it ends first
};

}  // namespace stabletree
