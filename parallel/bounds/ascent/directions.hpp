// A round of the ascent: one job for each violated edge whose Δ the cache does not settle.
//
// A step's gain depends on λ alone, since an edge with a positive gain is flipped in no optimal solution.
// Only edges that are proved to lose are skipped, so the winner is the same whatever the threads and the
// cache hold.
#pragma once

#include <optional>

#include "core/dual/maximal_ascent_direction.hpp"
#include "core/dual/probe_cache.hpp"
#include "parallel/oracle/oracle.hpp"

namespace stabletree {

class Directions {
 public:
  /// Without `shortcuts` every Δ is solved afresh and in full: the baseline for tests and benchmarks.
  Directions(Oracle& oracle, std::size_t edge_count, bool shortcuts = true)
      : oracle_(oracle), shortcuts_(shortcuts), cache_(edge_count) {}

  /// The direction that the rule selects, ties going to the lowest edge. Unset if none gains, or the budget
  /// ends.
  std::optional<Direction> select(const DualPoint& point, Selection rule, Budget& budget);

  /// That of every violated edge, in order. Where the budget has left Δ open, it is a lower bound on it.
  std::vector<Direction> all(const DualPoint& point, Budget& budget);
  bool is_exact(const DualPoint& point, const Direction& direction) const;

  /// Δ for a violated edge if it is below `cap`, else `cap`. Unset if the budget ends, or Δ is below
  /// `needed`.
  std::optional<Cost> set_flip_cost(const DualPoint& point, EdgeId edge, Cost needed, Cost cap,
                                    Budget& budget);

  /// Moves the point, and the cache with it. The step may not pass both Δ and ∂.
  void move(DualPoint& point, EdgeId edge, Cost step);

  /// For a caller that moves the cache by itself: no stable set is cheaper than the point's.
  void learn(const DualPoint& point);
  ProbeCache& cache() { return cache_; }
  const ProbeCache& cache() const { return cache_; }
  std::uint64_t probe_count() const { return probes_; }
  std::uint64_t hit_count() const { return probes_ - misses_; }

 private:
  /// A question about one Δ.
  struct Probe {
    std::array<Decision, 1> flip;
    Cost needed;
    Cost cap;
    bool open = false;  // whether the oracle must be asked
    std::optional<OracleAnswer> answer{};
  };

  void prepare(const DualPoint& point, Budget& budget);
  Job job_for(const DualPoint& point, const Probe& posed, std::function<void(const Probe&)> then);
  Probe pose(const DualPoint& point, EdgeId edge, Cost needed, Cost cap);
  void ask(const DualPoint& point, Probe& probe, Budget& budget) const;
  std::optional<Cost> conclude(const DualPoint& point, const Probe& probe);
  Cost potential(const DualPoint& point, EdgeId edge) const;

  Oracle& oracle_;
  const bool shortcuts_;
  ProbeCache cache_;
  Work probe_work_ = 1;  // lately
  std::uint64_t probes_ = 0;
  std::uint64_t misses_ = 0;
  std::uint64_t misses_at_warm_up_ = 0;
};

}  // namespace stabletree
