#include "tools/program/output/history.hpp"

#include <utility>

namespace stabletree::cli {
namespace {

// Logarithmic time has to begin somewhere.
constexpr double earliest_seconds = 1e-5;
// How much closer together a new phase or tree may be than a mere rise of the bound.
constexpr double landmark_density = 16;

}  // namespace

void History::observe(const Progress& progress) {
  append({progress.seconds, std::string(progress.phase), progress.dual_value, progress.upper_bound});
  while (moments_.size() > most_moments) {
    spacing_ *= 2;
    for (Moment& moment : std::exchange(moments_, {})) append(std::move(moment));
  }
}

/// The last moment is provisional: it gives way unless it is far enough from the one before.
void History::append(Moment moment) {
  if (moments_.size() >= 2) {
    const Moment& last = moments_.back();
    const Moment& before = moments_[moments_.size() - 2];
    const bool landmark = last.phase != before.phase || last.upper_bound != before.upper_bound;
    const double step = (before.seconds + earliest_seconds) * spacing_ / (landmark ? landmark_density : 1);
    if (moment.seconds < before.seconds + step) moments_.pop_back();
  }
  moments_.push_back(std::move(moment));
}

}  // namespace stabletree::cli
