#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/support/budget.hpp"
#include "core/weights/scale.hpp"
#include "parallel/run/incumbent.hpp"
#include "parallel/run/platform.hpp"
#include "parallel/run/statistics.hpp"
#include "stabletree/options.hpp"
#include "stabletree/result.hpp"

namespace stabletree {

/// The clock or a request ended a run while it was still building its problem, so it knows nothing.
struct SetUpStopped : std::exception {};

/// The best bound, tree and multipliers of a run, with its statistics. Every task may post to it.
/// It verifies each tree, tells the observer, and ends the budget when nothing is left to do.
class Board {
 public:
  /// `stop_when_closed`: whether the run ends once the bounds meet. Throws `SetUpStopped`.
  Board(const Instance& instance, const Options& options, Budget& budget, bool stop_when_closed,
        Platform platform = {}, GridVersion grid = GridVersion::tiered);

  /// The board of an independent part of `whole`'s problem, in which its edges are `source`. It ends `budget`
  /// when its own bounds meet. It has no result, and hands its counters and notes on.
  Board(Board& whole, Problem problem, std::span<const EdgeId> source, Budget& budget);

  const Problem& problem() const { return subject_.problem; }
  const Scale& scale() const { return *subject_.scale; }
  EdgeId instance_edge(EdgeId edge) const { return whole_ != nullptr ? subject_.source[edge] : edge; }
  bool is_part() const { return whole_ != nullptr; }
  const Platform& platform() const { return platform_; }

  /// No tree lighter than `cutoff()` costs less than this.
  Cost bound() const { return bound_.load(std::memory_order_relaxed); }

  /// A lighter tree than the best costs less. It is the best tree's cost if the scale is exact, and else a
  /// little more. Without a tree it is a unit more than any spanning tree costs.
  Cost cutoff() const { return cutoff_.load(std::memory_order_relaxed); }

  /// Infinite without a tree.
  Cost tree_cost() const { return tree_cost_.load(std::memory_order_relaxed); }

  /// Whether only trees are left that the costs cannot tell from the best.
  bool tied() const { return round_up(bound(), problem().unit) >= tree_cost(); }

  /// For a scale that is not exact.
  bool outweighs_best(std::span<const EdgeId> edges) const;

  std::optional<std::vector<EdgeId>> tree() const;
  std::vector<Cost> multipliers() const;
  Cost multipliers_value() const;
  std::optional<std::vector<EdgeId>> nearest() const;
  /// Stable sets of a tree's size that a method wants its checkpoint to keep.
  std::vector<std::vector<EdgeId>> pool() const;
  void keep_pool(std::vector<std::vector<EdgeId>> pool);
  /// The λ that the options or a checkpoint give the methods to start from; or empty. Set before they run.
  const std::vector<Cost>& start() const { return start_multipliers_; }
  void start_from(std::vector<Cost> multipliers) { start_multipliers_ = std::move(multipliers); }

  /// `bound` must be proved for every tree lighter than `cutoff()`.
  void raise_bound(Cost bound);

  /// Keeps the edges if they are a conflict-free spanning tree lighter than the best. Until there is one, it
  /// also keeps the spanning tree with the fewest conflicts.
  bool offer_tree(std::span<const EdgeId> edges);

  /// Only the latter, for edges that hold a conflict.
  void offer_nearest(std::span<const EdgeId> edges);

  /// Keeps the multipliers with the best proved `value`.
  void offer_multipliers(std::vector<Cost> multipliers, Cost value);

  void report_step(Cost bound, EdgeId edge, Cost step);
  void begin_phase(std::string_view name);
  /// Runs two techniques side by side, as one phase of this name. The longer should be `first`: the calling
  /// thread runs that one, and cannot help the other while it waits.
  void run_together(std::string_view name, const std::function<void()>& first,
                    const std::function<void()>& second);
  void count(std::string_view counter, std::uint64_t amount);

  /// Adds a sentence to the result's notes, unless it is there.
  void note(std::string sentence);
  Result result();

 private:
  void post(const std::function<void()>& change, std::optional<std::uint32_t> edge = {},
            std::optional<double> step = {});
  void announce(std::optional<std::uint32_t> edge = {}, std::optional<double> step = {});
  Subject set_up(GridVersion grid);

  const Instance& instance_;
  const Options& options_;
  Budget& budget_;
  const bool stop_when_closed_;
  const Platform platform_;
  Statistics statistics_{*platform_.help};
  Board* const whole_ = nullptr;
  const Subject subject_;

  mutable std::mutex mutex_;
  Incumbent best_{subject_};
  std::atomic<Cost> bound_ = 0;
  std::atomic<Cost> cutoff_ = best_.cutoff();
  std::atomic<Cost> tree_cost_ = infinite_cost;
  std::vector<Cost> start_multipliers_;
  std::map<std::string, std::uint64_t> counters_;
  std::vector<std::string> notes_;
  bool phase_held_ = false;
};

}  // namespace stabletree
