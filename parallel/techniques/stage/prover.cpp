#include "parallel/techniques/stage/prover.hpp"

namespace stabletree {
namespace {

// It tries again to fix edges when its gap has shrunk to this share.
constexpr double narrowed_gap = 0.9;
// A restart throws away what the techniques ahead of this one have done, so then more edges must go.
constexpr double least_costly_reduction = 0.4;

}  // namespace

bool Prover::fixing_is_due() const {
  return stage_.plan.reducing && stage_.allows("presolve") && proved_ && stage_.linear && !stage_.reduced &&
         stage_.run.has_cutoff() &&
         static_cast<double>(stage_.run.cutoff() - *proved_) < narrowed_gap * tried_gap_;
}

std::optional<Job> Prover::next(Work length) {
  if (busy_) return std::nullopt;
  Job job;
  if (fixing_is_due()) {
    tried_gap_ = static_cast<double>(stage_.run.cutoff() - *proved_);
    const double share =
        std::max(stage_.route.least_reduction, stage_.run.bound() > *proved_ ? least_costly_reduction : 0);
    const auto reduced = std::make_shared<std::optional<Run>>();
    job = draft_.job(
        1 + stage_.run.problem().edge_count() / 10,
        [this, share, reduced](Budget& budget) { *reduced = fix_edges(share, budget); },
        [this, reduced] {
          busy_ = false;
          if ((*reduced)->reduction() != stage_.run.reduction() && !stage_.reduced)
            stage_.reduced = draft_.real(**reduced);
        });
  } else if (!converged_ && prepare()) {
    const auto done = std::make_shared<bool>();
    job = draft_.job(
        length, [this, length, done](Budget& budget) { *done = advance(length, budget); },
        [this, done] {
          busy_ = false;
          converged_ = *done;
          proved_ = std::max<Cost>(std::min(bound(), stage_.run.cutoff()), 0);
          publish();
        });
    job.parallelism = parallelism();
  } else {
    return std::nullopt;
  }
  busy_ = job.urgent = true;
  return job;
}

}  // namespace stabletree
