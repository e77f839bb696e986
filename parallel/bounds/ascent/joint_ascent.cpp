#include "parallel/bounds/ascent/joint_ascent.hpp"

#include <algorithm>
#include <cmath>

#include "core/model/cost_spread.hpp"
#include "core/weights/scale.hpp"
#include "parallel/bounds/ascent/estimated_directions.hpp"

namespace stabletree {
namespace {

// A step that gains this share of what the model promised moves the centre; the next share raises the
// proximal parameter.
constexpr double serious_share = 0.1;
constexpr double good_share = 0.6;
// Proximal parameters, as shares of the weights' deviation.
constexpr double first_proximal_share = 0.08;
constexpr double largest_proximal_share = 8;
// Annealing tries to refute a step with this share of the work that the oracle last needed.
constexpr Work call_per_annealing = 5;
// The linear program costs about this much, so from there on its λ is worth having.
constexpr Work patience = 50'000;
// A call's work on one core: some fifty nodes, which already show the way. More cores widen a search for
// free, though by less than their number while it is shallow.
constexpr double first_allowance = 20'000;
constexpr double usual_tree_size = 100;  // beyond it a node takes longer
// The bound of an unfinished call grows with the logarithm of its work, and a new call starts from nothing.
// So a few short calls find a good λ, a longer one corrects it, and the next keeps it for long.
constexpr std::size_t short_calls = 8;
constexpr double short_growth = 1.1;
constexpr double medium_growth = 4;
constexpr double long_growth = 1'000;
constexpr double largest_allowance = 1e15;
// The open nodes are a noisy sample. So steps on them follow a running mean, and start long and shorten.
constexpr double newest_share = 0.5;
constexpr double open_proximal_share = 3;
constexpr double open_shortening = 0.2;
constexpr double setback_shortening = 0.7;

}  // namespace

JointAscent::JointAscent(const Run& run, const char* phase, OutsideOracle outside)
    : Bound(run),
      phase_(phase),
      outside_(std::move(outside)),
      oracle_(run_),
      cache_(run_.problem()),
      open_master_(run_.problem()),
      deviation_(cost_spread(run_.problem().weights, run_.problem().tree_size()).deviation),
      proximal_(first_proximal_share * deviation_),
      open_proximal_(open_proximal_share * deviation_),
      centre_(run_.first_multipliers()),
      trial_(centre_),
      best_(centre_),
      allowance_(static_cast<Work>(first_allowance * std::sqrt(run_.platform().cores()) *
                                   std::max(1.0, run_.problem().tree_size() / usual_tree_size))) {
  run_.board().count("rounds", 0);
  for (StableSet& set : run_.pool()) cache_.add(std::move(set));
}

Cost JointAscent::tolerance() const {
  const Cost rounding = 2 + 8 * static_cast<Cost>(run_.problem().edge_count());
  return rounding + run_.problem().unit / 5'000 + std::max<Cost>(proved_, 0) / 10'000'000;
}

bool JointAscent::converged() const { return proved_ >= std::min(ceiling_, run_.cutoff()) - tolerance(); }

void JointAscent::count_round() {
  ++rounds_;
  run_.board().count("rounds", 1);
}

void JointAscent::consider(std::span<const Cost> multipliers, Budget& budget) {
  const auto scope = run_.board().enter(phase_);
  verify(multipliers, -infinite_cost, budget);
  trial_ = centre_ = best_;
}

void JointAscent::advance(Budget& budget, Work share) {
  const auto scope = run_.board().enter(phase_);
  if (auto tree = run_.tree(); tree && is_stable_tree(run_.problem(), *tree)) cache_.add(std::move(*tree));
  for (const Work start = budget.spent(); !converged() && !budget.poll() && budget.spent() - start < share;) {
    const Work left = share - (budget.spent() - start);
    const bool slow = over_budget_ || !run_.route().linear_program || cache_work_ > patience;
    if (!run_.route().search || (slow && !relaxed_)) {
      step_on_relaxation(budget, left);
    } else if (over_budget_) {
      step_on_open_nodes(budget, left);
    } else {
      const Work before = budget.spent();
      step_on_cache(budget);
      cache_work_ += budget.spent() - before;
      run_.keep_pool(cache_.pool());
    }
  }
  oracle_.report();
}

void JointAscent::step_on_cache(Budget& budget) {
  count_round();
  const std::uint64_t seed = Random(run_.options().seed, rounds_).next();
  if (cache_.pool().empty()) seek_cheaper_sets(run_, centre_, cache_, 0, seed, budget);
  if (cache_.pool().empty() || !call_) return verify(centre_, -infinite_cost, budget);
  trial_ = choose_step(budget);
  if (converged() || budget.exhausted()) return;

  const auto gain = [&] { return static_cast<double>(cache_.model(trial_) - cache_.model(centre_)); };
  const double promised = std::max(gain(), 0.0);
  const double needed = serious_share * promised;
  const bool flat = promised <= static_cast<double>(tolerance());

  // A set that spoils the step is all that the master needs; the oracle is called only if none is found.
  const std::size_t known = cache_.pool().size();
  seek_cheaper_sets(run_, trial_, cache_, call_work_ / call_per_annealing, seed, budget);
  if (cache_.pool().size() == known || gain() >= needed) {
    const auto spare = static_cast<Cost>(std::max(gain() - needed, 0.0));
    verify(trial_, total_cost(trial_, cache_.cheapest_set(trial_)) - spare - tolerance(), budget);
  }
  const double gained = gain();
  const bool confirmed = cache_.pool().size() == known;
  if (gained >= needed || (flat && confirmed)) centre_ = trial_;
  // Only an exact call may raise the proximal parameter.
  if (!over_budget_ && (confirmed || gained >= good_share * promised))
    proximal_ = std::min(proximal_ * 2, largest_proximal_share * deviation_);
  if (cache_.model(centre_) < proved_ - tolerance()) centre_ = best_;
}

// The coordinator: the better, on the cache's model, of the joint step and the best single one.
std::vector<Cost> JointAscent::choose_step(Budget& budget) {
  cache_.trim(centre_);
  const auto direction = estimate_directions(run_, trial_, cache_, rounds_, budget);
  Bundle::Proposal joint = cache_.propose(centre_, proximal_, budget);
  ceiling_ = std::min(ceiling_, joint.ceiling);
  if (!direction || trial_ != centre_) return std::move(joint.multipliers);
  std::vector<Cost> single = centre_;
  const Cost limit = multiplier_limit(run_.problem().tree_size());
  Cost& moved = single[direction->edge];
  moved = std::clamp(moved + direction->step(StepRule::midpoint, direction->gain(), 1), -limit, limit);
  if (cache_.model(single) <= cache_.model(joint.multipliers) + tolerance())
    return std::move(joint.multipliers);
  run_.board().count("steps", 1);
  return single;
}

// What holds an unfinished call's bound down is its open nodes, so their mean x is the slope of that bound.
void JointAscent::step_on_open_nodes(Budget& budget, Work share) {
  if (call_work_ >= allowance_) {
    ++open_rounds_;
    const double growth = open_rounds_ < short_calls    ? short_growth
                          : open_rounds_ == short_calls ? medium_growth
                                                        : long_growth;
    allowance_ = static_cast<Work>(std::min(growth * static_cast<double>(allowance_), largest_allowance));
    if (const std::vector<double> point = call_->open_point(); !point.empty()) {
      count_round();
      if (call_->bound() < proved_ && !mean_.empty()) open_proximal_ *= setback_shortening;
      if (mean_.empty()) mean_ = point;
      for (std::size_t i = 0; i < point.size(); ++i) mean_[i] += newest_share * (point[i] - mean_[i]);
      const double proximal = open_proximal_ / (1 + open_shortening * static_cast<double>(open_rounds_));
      begin_call(open_master_.propose(call_->multipliers(), mean_, proximal, budget), -infinite_cost);
    }
  }
  if (!continue_call(std::min(allowance_ - std::min(allowance_, call_work_), share), budget).finished) return;
  over_budget_ = false;
  trial_ = centre_ = best_;
  if (open_rounds_ <= short_calls) return;
  open_rounds_ = short_calls - 1;
  allowance_ = static_cast<Work>(medium_growth * static_cast<double>(call_work_));
}

// The linear program takes joint steps on the relaxation, in which the MST itself verifies them.
void JointAscent::step_on_relaxation(Budget& budget, Work share) {
  count_round();
  if (!relaxation_) relaxation_ = std::make_shared<LinearBound>(run_, RowFamily::cliques_and_cycles);
  const bool search = run_.route().search;
  const bool done = relaxation_->tighten(search ? LinearBound::rough : LinearBound::exact, budget, share);
  if (!done) return;
  adopt(relaxation_->solution());
  over_budget_ = false;
  call_.reset();
  if (search) return;
  // Without a search the oracle adds its components to the rows, and then nothing more can be proved.
  begin_call(best_, -infinite_cost);
  continue_call(unlimited_work, budget);
  if (!budget.exhausted()) ceiling_ = proved_;
}

void JointAscent::adopt(const LinearSolution& solution) {
  relaxed_ = true;
  oracle_.start_from(solution.set_origin);
  if (solution.bound <= proved_) return;
  proved_ = solution.bound;
  trial_ = centre_ = best_ = multipliers_for(run_, solution.reduced_costs);
}

void JointAscent::begin_call(std::span<const Cost> multipliers, Cost good_enough) {
  const Cost cutoff =
      cache_.pool().empty() ? infinite_cost : total_cost(multipliers, cache_.cheapest_set(multipliers));
  call_.emplace(run_, oracle_, std::vector(multipliers.begin(), multipliers.end()),
                OracleQuery{.costs = {},
                            .cutoff = cutoff,
                            .tolerance = tolerance() / 2,
                            .good_enough = good_enough,
                            .anneal = !over_budget_});
  call_work_ = 0;
}

void JointAscent::verify(std::span<const Cost> multipliers, Cost good_enough, Budget& budget) {
  begin_call(multipliers, good_enough);
  if (outside_) {
    cache_.add(outside_(multipliers));
    proved_ = std::max(proved_, cache_.model(multipliers));
    return;
  }
  const OracleAnswer answer = continue_call(allowance_, budget);
  over_budget_ = !answer.finished && answer.cost > good_enough;
}

OracleAnswer JointAscent::continue_call(Work work, Budget& budget) {
  Budget share(budget, work);
  OracleAnswer answer = call_->advance(share);
  call_work_ += share.spent();
  if (call_->bound() > proved_) {
    proved_ = call_->bound();
    best_.assign(call_->multipliers().begin(), call_->multipliers().end());
  }
  for (const StableSet& set : answer.sets) cache_.add(set);
  return answer;
}

}  // namespace stabletree
