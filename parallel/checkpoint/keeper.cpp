#include "parallel/checkpoint/keeper.hpp"

namespace stabletree {

std::optional<Run> Keeper::resume_search(const Run& whole) {
  const std::scoped_lock lock(mutex_);
  if (!waiting_) return std::nullopt;
  const Run run = waiting_->reduction ? whole.reduced(*waiting_->reduction, waiting_->place) : whole;
  if (waiting_->nodes || !waiting_->parts.empty()) waiting_run_ = run;
  return run;
}

std::optional<SavedSearch> Keeper::take_search() {
  const std::scoped_lock lock(mutex_);
  if (!std::exchange(waiting_run_, std::nullopt)) return std::nullopt;
  searching_ = true;
  return std::exchange(waiting_, std::nullopt);
}

void Keeper::restart(const Run& run) {
  const std::scoped_lock lock(mutex_);
  if (waiting_run_) return;
  searching_ = false;
  waiting_.reset();
  if (run.reduction() != nullptr) waiting_ = {*run.reduction(), std::nullopt, run.proof_place()};
}

}  // namespace stabletree
