// The benchmark's six kinds of run. They enter the engine below its methods, which would first spend a job of
// every worker on looking for a tree.
#pragma once

#include <memory>

#include "parallel/machine/platform.hpp"
#include "tools/benchmark/answer.hpp"

namespace stabletree::cli {

/// One run on one specimen. Its set-up is in its making, so that only `run` need be timed.
class Trial {
 public:
  /// All of it must outlive the trial.
  struct Setting {
    const Specimen& specimen;
    const Options& options;
    const Platform& platform;
    Budget& budget;
  };

  Trial() = default;
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  virtual ~Trial() = default;

  virtual void run() = 0;
  virtual Answer answer() = 0;
};

/// Solves Δ for every violated edge at λ = w/2, and answers with z after the best step.
std::unique_ptr<Trial> directions_trial(const Trial::Setting& setting);
std::unique_ptr<Trial> joint_trial(const Trial::Setting& setting);
/// Searches for the lightest stable set.
std::unique_ptr<Trial> oracle_trial(const Trial::Setting& setting);
/// Searches for the lightest tree, from a warm root.
std::unique_ptr<Trial> search_trial(const Trial::Setting& setting);
std::unique_ptr<Trial> sdp_trial(const Trial::Setting& setting);
/// Takes the steps of several parent programs that share the instance, as the jobs of `rounding` do.
std::unique_ptr<Trial> large_trial(const Trial::Setting& setting);

}  // namespace stabletree::cli
