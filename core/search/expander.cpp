#include "core/search/expander.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace stabletree {
namespace {

// A row with little slack is likely to bind in a descendant, and is cheaper to keep than to find again.
constexpr double kept_slack = 0.25;
constexpr double least_violation = 0.01;
// Rounds of cutting planes from nothing, and from a warm start. More gain less than branching does.
constexpr unsigned first_rounds = 10;
constexpr unsigned later_rounds = 3;
// Steps for the lanes. A larger problem needs more, since each iteration carries a change across one row.
constexpr double least_steps = 22;
constexpr double steps_per_pick = 0.17;
constexpr std::uint32_t most_counted_picks = 300;
constexpr double cutting_step_factor = 2;  // a program with {0,½}-cuts converges more slowly
// The primal weight follows, slowly, a little below the ratio that the lanes observe.
constexpr double weight_bias = 0.75;
constexpr double weight_pace = 0.2;
constexpr double weight_leeway = 4;
// For a certificate, a typical multiplier is rounded to so many quanta. It counts as at most so many times
// the node's distance from the cutoff.
constexpr double quanta_per_multiplier = 16;
constexpr double most_rooms = 8;
constexpr std::uint32_t nodes_per_rounding = 4;
constexpr Work evaluated_edges_per_work = 15;
constexpr Work packed_entries_per_work = 50;

}  // namespace

void Expander::warm_up(const SearchSpace& space, Node& origin, Goal& goal, Budget& budget) {
  const bool first = origin.warm.empty();
  if (first) {
    subproblem_.reset(space);
  } else {
    subproblem_.unpack(space, origin);
  }
  relax({space, origin, goal}, space.proof.trunk(), first ? first_rounds : later_rounds, budget);
  subproblem_.pack(fixings_, kept_slack, origin);
  budget.poll(bound_.take_steps() / evaluated_edges_per_work);
}

Children& Expander::expand(const SearchSpace& space, const Node& origin, const Node& node, Goal& goal,
                           Budget& budget) {
  children_.count = 0;
  const Task task{space, node, goal};
  if (node.warm.empty()) {
    warm_cold_node(task, origin, budget);
  } else {
    budget.poll(branch(task));
  }
  budget.poll(bound_.take_steps() / evaluated_edges_per_work);
  return children_;
}

void Expander::warm_cold_node(const Task& task, const Node& origin, Budget& budget) {
  subproblem_.unpack(task.space, origin);
  fixings_.resize(subproblem_.source.size());
  unsigned chosen = 0;
  for (const EdgeId edge : subproblem_.edges()) {
    const bool in = bits::contains(task.node.chosen(), edge);
    fixings_[edge] = in ? Fixing::in : bits::contains(task.node.free(), edge) ? Fixing::free : Fixing::out;
    chosen += in ? 1 : 0;
  }
  Node& scratch = children_.nodes[0];
  subproblem_.pack(fixings_, kept_slack, scratch);
  subproblem_.unpack(task.space, scratch);
  // The deeper the node, the less the origin knows about it.
  relax(task, task.node.step, std::min<unsigned>(later_rounds + chosen / 2, first_rounds), budget);
  add_child(task, task.node.step, std::nullopt);
}

// Leaves every edge free in `fixings_`.
void Expander::relax(const Task& task, StepId step, unsigned rounds, Budget& budget) {
  cutting_planes_.restart();
  fixings_.assign(subproblem_.source.size(), Fixing::free);
  const double weight = subproblem_.program.primal_weight;
  budget.poll(1);
  for (unsigned round = 0; round < rounds && !budget.exhausted(); ++round) {
    bound_.price(subproblem_);
    if (bound_.evaluate(task.space, subproblem_, fixings_) > task.goal.threshold()) break;
    const Work work = cutting_planes_
                          .round(task.space, subproblem_,
                                 task.space.zero_half && round + 1 < rounds && 2 * round >= rounds - 1
                                     ? RowFamily::zero_half
                                     : RowFamily::cliques_and_cycles,
                                 step, separator_, experience.random)
                          .work;
    rounding_.run(task.space, subproblem_, task.goal);
    budget.poll(work);
  }
  // Near convergence the weight drifts to values that suit the last digits, but not a branch.
  subproblem_.program.primal_weight =
      std::clamp(subproblem_.program.primal_weight, weight / weight_leeway, weight * weight_leeway);
}

Work Expander::branch(const Task& task) {
  subproblem_.unpack(task.space, task.node);
  fixings_.assign(subproblem_.source.size(), Fixing::free);
  Work work = separator_.separate(task.space, subproblem_, {.violation = least_violation}, experience.random);
  subproblem_.program.rows.order_by_size();
  if (experience.random.below(nodes_per_rounding) == 0) rounding_.run(task.space, subproblem_, task.goal);
  candidates_ =
      branching_.candidates(subproblem_, separator_.pairs(), experience.pseudo_costs, LaneSolver::lanes / 2);
  if (candidates_.empty()) {
    add_child(task, task.node.step, std::nullopt);  // with no free edge, its bound is exact and closes it
    return work;
  }

  work += try_candidates(task);
  const std::size_t chosen = choose(task);
  if (StepId step = task.node.step; fix_by_lanes(task, chosen, step)) {
    for (const std::size_t lane : {2 * chosen, 2 * chosen + 1}) {
      lanes_.store(lane, subproblem_.program);
      add_child(task, step, decision_of(lane));
    }
  }
  return work + subproblem_.program.rows.entry_count() / packed_entries_per_work;
}

Work Expander::try_candidates(const Task& task) {
  LinearProgram& program = subproblem_.program;
  lanes_.load(program);
  for (std::size_t lane = 0; lane < 2 * candidates_.size(); ++lane) {
    const Decision decision = decision_of(lane);
    lanes_.fix(lane, decision);
    if (decision.side == Fixing::out) continue;
    bits::for_each_common(task.space.conflicts->neighbours(subproblem_.source[decision.edge]),
                          subproblem_.free, [&](EdgeId neighbour) {
                            lanes_.fix(lane, {subproblem_.local[neighbour], Fixing::out});
                          });
  }
  const Work work = lanes_.iterate(
      static_cast<unsigned>(
          (task.space.zero_half ? cutting_step_factor : 1) *
          (least_steps + steps_per_pick * std::min(subproblem_.remaining, most_counted_picks))),
      program.primal_weight);

  double drift = 0;
  for (std::size_t lane = 0; lane < 2 * candidates_.size(); ++lane) {
    const double observed = lanes_.observed_weight(lane) * weight_bias;
    if (observed > 0)
      drift += std::log(std::clamp(observed / program.primal_weight, 1 / weight_leeway, weight_leeway));
  }
  program.scale_primal_weight(std::exp(drift * weight_pace / LaneSolver::lanes));
  return work;
}

bool Expander::looks_pruned(const Task& task, std::size_t lane) const {
  return lanes_.estimate(lane) > static_cast<double>(task.goal.threshold() - subproblem_.chosen_cost);
}

// The product rule. A candidate that loses a child costs no branching at all, so it comes first.
std::size_t Expander::choose(const Task& task) {
  auto floor = static_cast<double>(task.node.bound - subproblem_.chosen_cost);
  for (std::size_t lane = 0; lane < 2 * candidates_.size(); ++lane)
    floor = std::min(floor, lanes_.estimate(lane));
  floor -= subproblem_.program.primal_weight;  // so that noise near zero does not decide

  std::array<double, LaneSolver::lanes / 2> merits{};
  std::size_t best = 0;
  std::pair best_rank{false, 0.0};
  for (std::size_t i = 0; i < candidates_.size(); ++i) {
    const double in = lanes_.estimate(2 * i) - floor;
    const double out = lanes_.estimate(2 * i + 1) - floor;
    merits[i] = in * out;
    const bool prunes = looks_pruned(task, 2 * i) || looks_pruned(task, 2 * i + 1);
    if (const std::pair rank{prunes, prunes ? std::min(in, out) : merits[i]}; rank > best_rank) {
      best = i;
      best_rank = rank;
    }
  }
  const std::size_t known = experience.lessons.size();
  branching_.judge(subproblem_, std::span(merits).first(candidates_.size()), experience.lessons);
  experience.pseudo_costs.learn(std::span(experience.lessons).subspan(known), task.space.costs.size());
  return best;
}

// Another candidate's lane that is proved hopeless fixes its edge the other way. False if nothing is left.
bool Expander::fix_by_lanes(const Task& task, std::size_t chosen, StepId& step) {
  for (std::size_t lane = 0; lane < 2 * candidates_.size(); ++lane) {
    const Decision decision = decision_of(lane);
    if (lane / 2 == chosen || !looks_pruned(task, lane) || fixings_[decision.edge] == opposite(decision.side))
      continue;
    trial_ = fixings_;
    propagate(task.space, subproblem_, decision, trial_);
    lanes_.store(lane, subproblem_.program);
    price(task);
    if (bound_.evaluate(task.space, subproblem_, trial_) <= task.goal.threshold()) continue;
    record(task, step, decision);
    const Decision rest{decision.edge, opposite(decision.side)};
    step = task.space.proof.step(step, lift(rest));
    if (!propagate(task.space, subproblem_, rest, fixings_)) return false;
  }
  return true;
}

// Uses the multipliers and x that the subproblem now has.
void Expander::add_child(const Task& task, StepId parent, std::optional<Decision> decision) {
  trial_ = fixings_;
  if (decision && !propagate(task.space, subproblem_, *decision, trial_)) {
    task.space.proof.step(parent, lift(decision));
    return;
  }
  price(task);
  const Cost bound = bound_.tighten(task.space, subproblem_, trial_, task.goal);
  const bool hopeless = bound > task.goal.threshold();
  const StepId step = record(task, parent, decision);
  if (hopeless) return;
  if (bound_.closes_exactly(task.space, subproblem_, trial_, task.goal))
    return task.space.proof.close_exactly(step);
  Node& child = children_.nodes[children_.count++];
  child.bound = std::max(bound, task.node.bound);
  child.step = step;
  subproblem_.pack(trial_, kept_slack, child);
}

// A certificate spends a byte on a coarse multiplier, and five on a fine one.
void Expander::price(const Task& task) {
  if (!task.space.proof) return bound_.price(subproblem_);
  double sum = 0;
  double count = 1;
  for (const Row& row : subproblem_.program.rows) {
    if (!row.traits().priced || row.multiplier <= 0) continue;
    sum += row.multiplier;
    ++count;
  }
  const double room = static_cast<double>(task.goal.threshold()) - static_cast<double>(task.node.bound);
  const double typical = std::min({sum / count, 4 * subproblem_.program.primal_weight, most_rooms * room});
  bound_.price(subproblem_, static_cast<Cost>(std::bit_floor(
                                static_cast<std::uint64_t>(std::max(typical / quanta_per_multiplier, 1.0)))));
}

std::optional<Decision> Expander::lift(std::optional<Decision> decision) const {
  if (decision) decision->edge = subproblem_.source[decision->edge];
  return decision;
}

StepId Expander::record(const Task& task, StepId parent, std::optional<Decision> decision) {
  const Evidence evidence{subproblem_.program.rows, bound_.pricing(), subproblem_.source,
                          task.goal.threshold(), &experience.table};
  return task.space.proof.step(parent, lift(decision), &evidence);
}

}  // namespace stabletree
