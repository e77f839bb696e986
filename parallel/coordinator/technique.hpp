#pragma once

#include <string_view>

#include "core/checkpoint/writer.hpp"
#include "parallel/coordinator/coordinator.hpp"
#include "parallel/coordinator/course.hpp"

namespace stabletree {

/// The share of all work that a technique is owed even while it gains nothing.
struct Claim {
  static constexpr double idle = 0.02;
  static constexpr double main = 0.1;   ///< For the one that must end the run if no other does.
  static constexpr double trial = 0.3;  ///< For one that has yet to show what it can do.

  double share = idle;
  Work after = 0;  ///< It is owed nothing until another bound has had so much work: that may finish first.
};

/// A way to close the gap, which works in jobs. Only those run outside the coordinator's turn.
class Technique {
 public:
  /// The length of a job, where a technique can have any number under way and it costs little to pause.
  static constexpr Work short_job = 4'000;

  Technique() = default;
  Technique(const Technique&) = delete;
  Technique& operator=(const Technique&) = delete;
  virtual ~Technique() = default;

  /// A job of about this length, or none if it has nothing to do now.
  virtual std::optional<Job> next(Work length) = 0;

  /// The name under which the log lists its jobs.
  virtual std::string_view phase() const = 0;

  virtual Claim claim() const { return {}; }

  /// The lower bound that it has proved by itself, if it proves any.
  virtual std::optional<Cost> proved() const { return std::nullopt; }

  /// Whether a run that ends by itself must wait for it. A heuristic can go on for ever.
  virtual bool pending() const { return false; }

  /// What a checkpoint must keep of its work, beyond the board.
  virtual std::optional<OpenNodes> open_nodes() const { return std::nullopt; }

  /// Called once, when the run ends and no job is under way.
  virtual void finish() {}

  Course course;
};

}  // namespace stabletree
