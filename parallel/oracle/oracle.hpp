// The oracle: the cheapest stable set of exactly k edges of H, under any costs.
//
// A search discards only what is proved dearer than its threshold, and every set costs a multiple of the
// costs' greatest common divisor. So the search's bound, rounded up to that, holds for all sets, whenever it
// stops.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "core/dual/dual_point.hpp"
#include "parallel/oracle/sparse_oracle.hpp"
#include "parallel/run/route.hpp"
#include "parallel/search/search.hpp"

namespace stabletree {

struct OracleQuery {
  std::span<const Cost> costs;  ///< The caller keeps them, and their sums within `infinite_cost / 16`.
  std::span<const Decision> decisions{};
  Cost cutoff = infinite_cost;        ///< Only cheaper sets are of interest.
  Cost tolerance = 0;                 ///< The bound may end this far below the cheapest set.
  Cost good_enough = -infinite_cost;  ///< Stop, unfinished, at a set that costs no more.
  Proof proof{};                      ///< Its trunk must hold the decisions already.
  std::function<void(Cost)> on_bound = nullptr;
  bool anneal = true;  ///< Whether to spend a little on finding sets, which matters if the call may finish.
};

struct OracleAnswer {
  /// Proved for every set that agrees with the decisions. Infinite if none does.
  Cost bound = -infinite_cost;
  bool finished = false;
  Cost cost = infinite_cost;    ///< Of the last of `sets`.
  std::vector<StableSet> sets;  ///< The sets met below the cutoff, each cheaper than the one before.
};

/// Keeps what one query can use from another: the bit matrix, the cliques and cycles, and their multipliers.
/// Queries with decisions leave that as it is, so any number of them may run at once.
class Oracle {
 public:
  class Call;

  Oracle(const ConflictGraph& conflicts, std::uint32_t size, std::uint64_t seed, std::size_t memory,
         Platform platform = {});

  OracleAnswer solve(OracleQuery query, Budget& budget);

  /// Moves the shared warm start towards these costs. A query without decisions does so by itself.
  void warm_up(std::span<const Cost> costs, Budget& budget);

  /// Replaces the warm start. Not while a query runs.
  void start_from(Node origin) { origin_ = std::move(origin); }

  const Platform& platform() const { return platform_; }
  std::uint64_t call_count() const { return calls_; }
  std::uint64_t node_count() const { return nodes_; }

 private:
  const ConflictGraph& conflicts_;
  const std::uint32_t size_;
  const std::uint64_t seed_;
  const std::size_t memory_;
  const Platform platform_;
  const Route route_;
  std::optional<ConflictMatrix> matrix_;  // none if H is too large to search
  Workspaces workspaces_;
  Node origin_;
  Lore lore_{Random(seed_)};
  std::atomic<std::uint64_t> calls_ = 0;
  std::atomic<std::uint64_t> nodes_ = 0;
};

/// One query, which can be given more budget again and again.
class Oracle::Call : private Goal {
 public:
  Call(Oracle& oracle, OracleQuery query);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() override;

  /// Coordinates its jobs, until it has finished or found a set that is good enough.
  OracleAnswer advance(Budget& budget);

  /// The next of those jobs, for a coordinator that serves several calls. None where H has no search.
  std::optional<Job> next();

  /// What the jobs have found. None may be under way. Without decisions, later calls start from this one's
  /// warm start.
  OracleAnswer answer();

  /// The work of its jobs. Those under way count their declared lengths.
  Work work() const { return work_; }
  std::size_t jobs_under_way() const { return jobs_; }
  bool finished() const { return search_ && search_->finished(); }
  /// Whether it has stopped for good at a set that is good enough.
  bool satisfied() const { return satisfied_; }

  /// The mean x of the nodes that hold the bound down: how it would change with the costs. May be empty.
  std::vector<double> open_point() const;

 private:
  Cost threshold() const override { return threshold_; }
  Cost margin() const override { return margin_; }
  void offer(std::span<const EdgeId> solution, Cost cost) override;

  SearchSpace space() const;
  std::optional<Job> choose_job();
  Job warming_job();
  void start_search(Node origin);
  Job annealing_job();
  void bound_without_search(Budget& outer);
  Cost rounded(Cost bound) const;

  Oracle& oracle_;
  const OracleQuery query_;
  Cost grid_ = 0;
  Cost margin_;
  Cost dearest_;        // no set costs more
  Cost trivial_bound_;  // conflicts ignored
  Cost threshold_;
  std::optional<SparseOracle> sparse_;
  std::optional<Search> search_;
  std::uint64_t counted_nodes_ = 0;
  std::size_t jobs_ = 0;  // under way
  Work work_ = 0;
  Work annealing_due_;          // at this work
  std::size_t annealings_ = 0;  // still to hand out

  bool satisfied_ = false;
  OracleAnswer answer_;
};

}  // namespace stabletree
