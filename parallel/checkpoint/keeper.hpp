#pragma once

#include <mutex>

#include "core/checkpoint/writer.hpp"
#include "parallel/run/run.hpp"

namespace stabletree {

/// Holds the search that an earlier run left for one problem, until a technique takes it up. That of a part
/// does no more, since the whole problem's saves what its parts have.
class Keeper {
 public:
  explicit Keeper(std::optional<SavedSearch> saved = std::nullopt) : waiting_(std::move(saved)) {}
  Keeper(const Keeper&) = delete;
  Keeper& operator=(const Keeper&) = delete;
  virtual ~Keeper() = default;

  /// If it left a search: `whole`, which must not be reduced yet, under that search's reduction. Call it
  /// once.
  std::optional<Run> resume_search(const Run& whole);

  /// That run, while nodes or parts of it still wait to be taken.
  std::optional<Run> waiting_run() const { return waiting_run_; }
  bool parts_wait() const { return waiting_run_ && !waiting_->parts.empty(); }

  /// Those, to the first caller only, who from then on must `save_search`.
  std::optional<SavedSearch> take_search();

  /// What has not been taken. It is valid until the next call that changes this.
  std::optional<OpenNodes> waiting() const {
    return waiting_ ? std::optional(view_of(*waiting_)) : std::nullopt;
  }

  /// All techniques start again on this run. Unless a search still waits, its reduction is what to save.
  void restart(const Run& run);

  // For the coordinator. A failure to write does not end the run.

  virtual bool due() const { return false; }

  /// From now on only this call saves, so that the file keeps its nodes, until a restart.
  virtual void save_search(const OpenNodes& /*search*/) {}

 protected:
  std::mutex mutex_;
  std::optional<SavedSearch> waiting_;
  bool searching_ = false;  // whether the file has nodes that only a technique can write again

 private:
  std::optional<Run> waiting_run_;
};

}  // namespace stabletree
