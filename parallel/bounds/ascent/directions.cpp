#include "parallel/bounds/ascent/directions.hpp"

#include <algorithm>

namespace stabletree {
namespace {

// Warming the oracle costs about one probe.
constexpr std::uint64_t misses_per_warm_up = 8;
constexpr std::uint64_t lone_searches = 2;

Cost above(Cost base, Cost extra) { return is_finite(extra) ? base + extra : infinite_cost; }
Cost beyond(Cost base, Cost total) { return is_finite(total) ? total - base : infinite_cost; }

/// The least gain with which the edge would take the lead; above infinity if it cannot.
Cost needed_to_lead(const std::optional<Direction>& best, EdgeId edge, Selection rule) {
  if (!best) return 1;
  if (rule == Selection::first) return edge < best->edge ? 1 : infinite_cost + 1;
  return best->gain() + (edge < best->edge ? 0 : 1);
}

}  // namespace

Cost Directions::potential(const DualPoint& point, EdgeId edge) const {
  return std::min(point.tree_flip_cost(edge),
                  beyond(point.set_cost(), cache_.most({edge, point.side_in_tree(edge)})));
}

void Directions::prepare(const DualPoint& point, Budget& budget) {
  cache_.add_neighbours(point);
  if (misses_ - misses_at_warm_up_ >= misses_per_warm_up) {
    oracle_.warm_up(point.multipliers(), budget);
    misses_at_warm_up_ = misses_;
  }
}

Job Directions::job_for(const DualPoint& point, const Probe& posed, std::function<void(const Probe&)> then) {
  const auto probe = std::make_shared<Probe>(posed);
  return {probe_work_, [this, &point, probe](Budget& own) { ask(point, *probe, own); },
          [this, probe, then = std::move(then)](Work spent) {
            probe_work_ = (3 * probe_work_ + spent) / 4 + 1;
            then(*probe);
          }};
}

std::vector<Direction> Directions::all(const DualPoint& point, Budget& budget) {
  prepare(point, budget);
  const std::span<const EdgeId> edges = point.violated_edges();
  std::size_t next = 0;
  coordinate(oracle_.platform(), budget, [&]() -> std::optional<Job> {
    while (next < edges.size()) {
      const Probe posed = pose(point, edges[next++], 0, infinite_cost);
      if (posed.open) return job_for(point, posed, [&](const Probe& probe) { conclude(point, probe); });
    }
    return std::nullopt;
  });
  std::vector<Direction> directions;
  for (const EdgeId edge : edges) {
    const Decision flip{edge, point.side_in_tree(edge)};
    const Cost least = std::clamp(cache_.least(flip), point.set_cost(), cache_.most(flip));
    directions.push_back({edge, flip.side, point.tree_flip_cost(edge), beyond(point.set_cost(), least)});
  }
  return directions;
}

bool Directions::is_exact(const DualPoint& point, const Direction& direction) const {
  return above(point.set_cost(), direction.set_flip) == cache_.most(direction.flip());
}

void Directions::learn(const DualPoint& point) {
  cache_.add_set(point.set(), point.set_cost());
  for (const EdgeId edge : point.problem().edges()) {
    for (const Fixing side : {Fixing::in, Fixing::out}) cache_.add_bound({edge, side}, point.set_cost());
  }
}

std::optional<Direction> Directions::select(const DualPoint& point, Selection rule, Budget& budget) {
  prepare(point, budget);
  // The likeliest winner goes first, so that most others need no search.
  std::vector<EdgeId> edges(point.violated_edges().begin(), point.violated_edges().end());
  if (rule == Selection::best)
    std::ranges::stable_sort(edges, std::greater{}, [&](EdgeId edge) { return potential(point, edge); });

  std::optional<Direction> best;
  const auto propose = [&](const Probe& probe) {
    const auto [edge, side] = probe.flip[0];
    const auto set_flip = conclude(point, probe);
    const Direction direction{edge, side, point.tree_flip_cost(edge), set_flip.value_or(0)};
    if (direction.gain() >= needed_to_lead(best, edge, rule)) best = direction;
  };
  // A search that starts before there is a gain to beat is mostly wasted, so the first few get all the
  // workers.
  const std::uint64_t lone_until = misses_ + (shortcuts_ ? lone_searches : 0);
  std::size_t next = 0;
  std::size_t under_way = 0;
  coordinate(oracle_.platform(), budget, [&]() -> std::optional<Job> {
    while (next < edges.size() && (under_way == 0 || best || misses_ > lone_until)) {
      const EdgeId edge = edges[next++];
      const Probe posed = pose(point, edge, needed_to_lead(best, edge, rule), point.tree_flip_cost(edge));
      if (!posed.open) {
        propose(posed);
        continue;
      }
      ++under_way;
      return job_for(point, posed, [&](const Probe& probe) {
        --under_way;
        propose(probe);
      });
    }
    return std::nullopt;
  });
  return budget.poll(1 + point.problem().edge_count() / 10) ? std::nullopt : best;
}

std::optional<Cost> Directions::set_flip_cost(const DualPoint& point, EdgeId edge, Cost needed, Cost cap,
                                              Budget& budget) {
  Probe probe = pose(point, edge, needed, cap);
  if (probe.open) ask(point, probe, budget);
  return conclude(point, probe);
}

Directions::Probe Directions::pose(const DualPoint& point, EdgeId edge, Cost needed, Cost cap) {
  Probe probe{{Decision{edge, point.side_in_tree(edge)}}, needed, cap, true};
  if (shortcuts_) {
    probe.cap = std::min(cap, beyond(point.set_cost(), cache_.most(probe.flip[0])));
    probe.open = probe.cap >= needed && cache_.least(probe.flip[0]) < above(point.set_cost(), probe.cap);
  }
  ++probes_;
  misses_ += probe.open ? 1 : 0;
  return probe;
}

void Directions::ask(const DualPoint& point, Probe& probe, Budget& budget) const {
  OracleQuery query{point.multipliers(), probe.flip};
  if (shortcuts_) query.cutoff = above(point.set_cost(), probe.cap);
  if (shortcuts_ && is_finite(probe.needed)) query.good_enough = point.set_cost() + probe.needed - 1;
  if (!budget.exhausted()) probe.answer = oracle_.solve(query, budget);
}

std::optional<Cost> Directions::conclude(const DualPoint& point, const Probe& probe) {
  Cost value = probe.cap;
  if (probe.answer) {
    for (const StableSet& set : probe.answer->sets) cache_.add_set(set, total_cost(point.multipliers(), set));
    cache_.add_bound(probe.flip[0], probe.answer->bound);
    value = std::min(value, beyond(point.set_cost(), probe.answer->bound));
  }
  const bool known = !probe.open || (probe.answer && probe.answer->finished);
  return known && value >= probe.needed ? std::optional(value) : std::nullopt;
}

void Directions::move(DualPoint& point, EdgeId edge, Cost step) {
  cache_.add_set(point.set(), point.set_cost());
  cache_.add_bound({edge, opposite(point.side_in_tree(edge))}, point.set_cost());
  cache_.shift(edge, step);
  point.move(edge, step, cache_.cheapest_set());
}

}  // namespace stabletree
