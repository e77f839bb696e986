#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "stabletree/instance.hpp"
#include "stabletree/result.hpp"

namespace stabletree {

enum class Method { automatic, mst, kstab, lp, cuts, ascent, decomposition, sdp };

/// Where an ascent step ends on the flat top of z: in its middle, or at its near end as in the paper.
/// A `joint` step moves all multipliers at once, and does not stall below ζ.
enum class StepRule { midpoint, breakpoint, joint };

/// Which improving edge the ascent moves: the one that gains most, or the first in the file.
enum class Selection { best, first };

/// The state of a run. Values are in the instance's own weights.
struct Progress {
  double seconds = 0;
  std::string_view phase;  ///< Valid during the call to the observer only.
  std::optional<double> dual_value;
  std::optional<double> upper_bound;
  std::uint64_t work = 0;
  std::optional<std::uint32_t> edge;  ///< After an ascent step: the edge whose multiplier moved,
  std::optional<double> step;         ///< and by how much.
};

/// Called at each new phase, bound, tree and ascent step: from any thread of the run, never from two at once.
/// An exception that it throws ends the run and reaches the caller.
using Observer = std::function<void(const Progress&)>;

struct Options {
  Method method = Method::automatic;  ///< `solve` ignores it.
  StepRule step = StepRule::midpoint;
  Selection select = Selection::best;
  std::optional<bool> presolve;  ///< Unset: on for `automatic` and `solve`, off for a named method.

  std::optional<double> time_limit;           ///< Wall seconds.
  std::optional<std::uint64_t> work_limit;    ///< Counted work: a unit is about a microsecond of one core.
  std::optional<double> gap;                  ///< Stop once `Result::gap` is this small.
  std::optional<std::uint64_t> memory_limit;  ///< Megabytes.
  unsigned threads = 0;                       ///< 0: the CPUs that this process may really use.
  std::uint64_t seed = 0;

  std::vector<double> multipliers;              ///< A starting λ, one for each edge; or empty.
  std::vector<std::uint32_t> initial_solution;  ///< A conflict-free tree, as positions in the edge list.

  std::filesystem::path certificate;  ///< Where to write a proof of the result; or empty.
  std::filesystem::path checkpoint;   ///< Where to save the run as it goes, and to resume from; or empty.

  Observer observer;
  std::stop_token stop;  ///< A request ends the run with its best result so far.

  /// The result and the counted work then depend only on the instance, these options and the workers, and not
  /// on the threads, unless the clock or a request ends the run.
  bool deterministic = false;
  /// How many jobs the run plans to have under way. 0: one for each thread, or two if it is deterministic.
  unsigned workers = 0;
  std::vector<std::string> disable{};  ///< Techniques that `automatic` and `solve` go without, such as "sdp".
  /// If there is no tree, find conflicts that alone leave none, within the same limits.
  bool explain = false;

  std::vector<std::uint32_t> required{};   ///< Positions of the edges that a tree must hold,
  std::vector<std::uint32_t> forbidden{};  ///< and of those that it may not.
  /// Only lighter trees matter. If there is none, the lower bound is this, and the status is `bounded`.
  std::optional<double> cutoff{};
};

/// The run ended, but a file that its options name could not be written. The result holds all the same.
class WriteError : public Error {
 public:
  WriteError(const Error& cause, Result result) : Error(cause), result_(std::move(result)) {}

  const Result& result() const { return result_; }

 private:
  Result result_;
};

}  // namespace stabletree
