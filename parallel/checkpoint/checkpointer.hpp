#pragma once

#include <condition_variable>
#include <filesystem>
#include <thread>

#include "parallel/checkpoint/certificate_file.hpp"
#include "parallel/checkpoint/keeper.hpp"
#include "parallel/checkpoint/pace.hpp"

namespace stabletree {

/// Keeps a run's checkpoint file up to date. A thread of its own saves the board, so a method need do
/// nothing. Only the search and the parts know more than the board. They save that when it is `due`.
class Checkpointer final : public Keeper {
 public:
  /// If the file exists, posts what it holds to the board. Throws `Error` if it is refused or cannot be
  /// written. If the options ask for a certificate, it opens or continues that in `certificate`.
  Checkpointer(const Instance& instance, const Options& options, const RunIdentity& identity, Board& board,
               std::optional<CertificateFile>& certificate);

  /// The grid that a run with this checkpoint must use.
  static GridVersion grid_of(const std::filesystem::path& path);

  bool due() const override { return Pace::Clock::now() >= method_pace_.next(); }
  void save_search(const OpenNodes& search) override;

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

  std::condition_variable_any alarm_;
  Pace pace_ = method_pace_;
  bool closed_ = false;
  std::uint64_t saves_ = 0;
  std::string failure_;
  std::jthread watcher_;  // last, so that it ends first
};

}  // namespace stabletree
