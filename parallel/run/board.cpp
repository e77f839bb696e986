#include "parallel/run/board.hpp"

#include <algorithm>
#include <cmath>

#include "core/tree/base_finder.hpp"
#include "core/tree/kruskal.hpp"
#include "parallel/run/infeasibility.hpp"

namespace stabletree {
namespace {

// Set-up goes on this long whatever the limits say, because without it there is no bound at all.
constexpr double set_up_grace_seconds = 0.1;

}  // namespace

Board::Board(const Instance& instance, const Options& options, Budget& budget, bool stop_when_closed,
             Platform platform, GridVersion grid)
    : instance_(instance),
      options_(options),
      budget_(budget),
      stop_when_closed_(stop_when_closed),
      platform_(metered(std::move(platform))),
      set_up_loop_(stoppable_loop()),
      scale_(instance, set_up_loop_, grid),
      problem_(make_problem(instance, scale_, set_up_loop_)),
      cutoff_(std::max<Cost>(
          heaviest_tree_cost(problem_.graph, problem_.weights, set_up_loop_) + problem_.unit, 0)) {
  resize_in_parallel(platform_.loop, multipliers_, problem_.edge_count());
  for_each_index(platform_.loop, multipliers_.size(),
                 [&](std::size_t edge) { multipliers_[edge] = problem_.weights[edge] / 2; });
}

Board::Board(Board& whole, Problem problem, std::span<const EdgeId> source, Budget& budget)
    : instance_(whole.instance_),
      options_(whole.options_),
      budget_(budget),
      stop_when_closed_(true),
      platform_(whole.platform_),
      scale_(whole.scale_),
      problem_(std::move(problem)),
      whole_(&whole),
      source_(whole.in_instance(source)),
      cutoff_(heaviest_tree_cost(problem_.graph, problem_.weights, platform_.loop) + problem_.unit),
      multipliers_(problem_.edge_count()) {}

std::vector<EdgeId> Board::in_instance(std::span<const EdgeId> edges) const {
  std::vector<EdgeId> lifted(edges.begin(), edges.end());
  if (whole_ != nullptr)
    std::ranges::transform(edges, lifted.begin(), [&](EdgeId edge) { return source_[edge]; });
  return lifted;
}

Loop Board::stoppable_loop() {
  return [this](std::size_t count, const auto& body) {
    platform_.loop(count, [&](std::size_t i) {
      if (budget_.poll() && budget_.reason() != Stop::work_limit && seconds() > set_up_grace_seconds)
        throw SetUpStopped();
      body(i);
    });
  };
}

std::optional<std::vector<EdgeId>> Board::tree() const {
  const std::scoped_lock lock(mutex_);
  return tree_;
}

std::optional<std::vector<EdgeId>> Board::nearest() const {
  const std::scoped_lock lock(mutex_);
  return nearest_;
}

bool Board::outweighs_best(std::span<const EdgeId> edges) const {
  // Most are far lighter, and to say no is always safe.
  if (total_cost(problem_.weights, edges) + Cost{problem_.tree_size()} * problem_.unit < tree_cost_ &&
      !problem_.conflicts.is_stable(edges))
    return false;
  const std::scoped_lock lock(mutex_);
  return tree_ && !scale_.lighter(in_instance(edges), in_instance(*tree_));
}

std::vector<Cost> Board::multipliers() const {
  const std::scoped_lock lock(mutex_);
  return multipliers_;
}

Cost Board::multipliers_value() const {
  const std::scoped_lock lock(mutex_);
  return multipliers_value_;
}

std::vector<std::vector<EdgeId>> Board::pool() const {
  const std::scoped_lock lock(mutex_);
  return pool_;
}

void Board::keep_pool(std::vector<std::vector<EdgeId>> pool) {
  const std::scoped_lock lock(mutex_);
  pool_ = std::move(pool);
}

void Board::raise_bound(Cost bound) {
  if (std::min(bound, cutoff()) <= this->bound()) return;
  const std::scoped_lock lock(mutex_);
  raise_locked(bound);
  announce();
}

void Board::report_step(Cost bound, EdgeId edge, Cost step) {
  const std::scoped_lock lock(mutex_);
  raise_locked(bound);
  announce(edge, scale_.difference(step));
}

void Board::raise_locked(Cost bound) {
  bound = std::max(std::min(bound, cutoff()), this->bound());
  phases_[phase_].bound_gain += scale_.difference(bound - this->bound());
  bound_ = bound;
}

bool Board::offer_tree(std::span<const EdgeId> edges) {
  const Cost cost = total_cost(problem_.weights, edges);
  if (cost >= cutoff()) return false;
  if (!is_stable_tree(problem_, edges, platform_.loop)) {
    if (!is_finite(tree_cost_)) offer_nearest(edges);
    return false;
  }
  const std::vector<EdgeId> lifted = in_instance(edges);
  const Scale::Weight weight = scale_.weight(lifted);
  std::vector<EdgeId> copy(edges.begin(), edges.end());  // nothing may throw once the cutoff has fallen
  const std::scoped_lock lock(mutex_);
  if (cost >= cutoff() || (tree_ && !scale_.exact() && !scale_.lighter(lifted, in_instance(*tree_))))
    return false;
  if (cost < bound()) {
    // Among near ties the bound passes trees that were compared exactly, and lost.
    if (!scale_.exact()) return false;
    throw std::logic_error("stabletree has a defect: a tree is lighter than the lower bound");
  }
  cutoff_ = std::min(cutoff(), cost + (scale_.exact() ? 0 : scale_.tie_margin(lifted, source_)));
  tree_cost_ = cost;
  tree_ = std::move(copy);
  tree_weight_ = weight;
  nearest_.reset();
  ++phases_[phase_].trees;
  announce();
  return true;
}

void Board::offer_nearest(std::span<const EdgeId> edges) {
  const std::size_t conflicts = problem_.conflicts.count_within(edges, platform_.loop);
  const std::scoped_lock lock(mutex_);
  if (tree_ || conflicts == 0 || conflicts >= nearest_conflicts_ || !is_spanning_tree(problem_.graph, edges))
    return;
  nearest_.emplace(edges.begin(), edges.end());
  nearest_conflicts_ = conflicts;
}

void Board::offer_multipliers(std::vector<Cost> multipliers, Cost value) {
  const std::scoped_lock lock(mutex_);
  if (value < multipliers_value_) return;
  multipliers_ = std::move(multipliers);
  multipliers_value_ = value;
}

void Board::begin_phase(std::string_view name) {
  const std::scoped_lock lock(mutex_);
  if (phase_held_) return;
  close_phase();
  phase_ =
      std::find_if(phases_.begin(), phases_.end(), [&](const Phase& phase) { return phase.name == name; }) -
      phases_.begin();
  if (phase_ == phases_.size()) phases_.push_back({std::string(name)});
  announce();
}

void Board::run_together(std::string_view name, const std::function<void()>& first,
                         const std::function<void()>& second) {
  begin_phase(name);
  phase_held_ = true;
  platform_.loop(2, [&](std::size_t task) { task == 0 ? first() : second(); });
  phase_held_ = false;
}

void Board::count(std::string_view counter, std::uint64_t amount) {  // NOLINT(misc-no-recursion)
  if (whole_ != nullptr) return whole_->count(counter, amount);
  const std::scoped_lock lock(mutex_);
  counters_[std::string(counter)] += amount;
}

void Board::note(std::string sentence) {  // NOLINT(misc-no-recursion)
  if (whole_ != nullptr) return whole_->note(std::move(sentence));
  const std::scoped_lock lock(mutex_);
  if (std::ranges::find(notes_, sentence) == notes_.end()) notes_.push_back(std::move(sentence));
}

void Board::close_phase() {
  Phase& phase = phases_[phase_];
  const double now = seconds();
  const double helped = platform_.help->seconds();
  const double elapsed = now - std::exchange(phase_start_, now);
  const double busy =
      phase.busy_cores * phase.seconds + elapsed + helped - std::exchange(phase_start_helped_, helped);
  phase.seconds += elapsed;
  if (phase.seconds > 0) phase.busy_cores = busy / phase.seconds;
}

void Board::announce(std::optional<std::uint32_t> edge, std::optional<double> step) {
  const bool closed = round_up(bound(), problem_.unit) >= cutoff();
  if (whole_ != nullptr) {
    if (closed) budget_.end(Stop::gap_limit);
    return;
  }
  Result now;
  write_bounds(now);
  if (now.status == Status::infeasible || (closed && stop_when_closed_) ||
      (options_.gap && now.gap && *now.gap <= *options_.gap)) {
    budget_.end(Stop::gap_limit);
  }
  if (options_.observer) {
    options_.observer(
        {seconds(), phases_[phase_].name, now.dual_value, now.upper_bound, budget_.spent(), edge, step});
  }
}

void Board::write_bounds(Result& result) const {
  const Cost lower = round_up(bound(), problem_.unit);
  if (!tree_ && lower >= cutoff()) {
    result.status = Status::infeasible;
    return;
  }
  result.dual_value = scale_.total(bound());
  result.lower_bound = scale_.total(lower);
  if (!tree_ || std::isinf(tree_weight_.most)) return;
  result.upper_bound = tree_weight_.most;
  result.dual_value =
      bound() >= cutoff() ? tree_weight_.least : std::min(*result.dual_value, tree_weight_.least);
  result.lower_bound =
      lower >= cutoff() ? tree_weight_.least : std::min(*result.lower_bound, tree_weight_.least);
  const double distance = *result.upper_bound - *result.lower_bound;
  result.gap =
      distance > 0 ? distance / std::max(std::abs(*result.upper_bound), std::abs(*result.lower_bound)) : 0;
  if (lower >= cutoff() && tree_weight_.certain) result.status = Status::optimal;
}

std::vector<std::uint32_t> Board::ascending(std::span<const EdgeId> edges) const {
  std::vector<bool> chosen(problem_.edge_count());
  for (const EdgeId edge : edges) chosen[edge] = true;
  return collect<std::uint32_t>(platform_.loop, chosen.size(), [&](std::size_t edge, auto& out) {
    if (chosen[edge]) out.push_back(static_cast<std::uint32_t>(edge));
  });
}

void Board::explain(Result& result) const {
  if (result.status == Status::infeasible) {
    if (auto reason = short_reason(instance_, problem_)) result.notes.push_back(std::move(*reason));
  }
  if (result.status != Status::bounded || !tree_) return;
  const bool closed = round_up(bound(), problem_.unit) >= cutoff();
  if (closed && scale_.outdated()) {
    result.notes.emplace_back(
        "The checkpoint has version 1, which rounded the weights. Solve without it to keep all their "
        "digits.");
  } else if (closed) {
    result.notes.emplace_back(
        "The tree is optimal for the digits that were kept, but some of its weights have more than 19 "
        "significant digits, so the bounds allow for the rest.");
  } else if (tied()) {
    result.notes.emplace_back(
        "The weights span more digits than the engine's integers hold. The tree is optimal for the rounded "
        "weights, but the run ended before it had compared all near ties exactly.");
  }
}

Result Board::result() {
  const std::scoped_lock lock(mutex_);
  if (tree_ && std::isinf(tree_weight_.most))
    throw Error("the best tree weighs more than a double can hold; divide the weights by a power of ten");
  Result result;
  write_bounds(result);
  const bool closed = round_up(bound(), problem_.unit) >= cutoff();
  result.stop = closed && (stop_when_closed_ || !tree_) ? Stop::converged : budget_.reason();
  if (tree_) result.tree = ascending(*tree_);
  if (nearest_) result.nearest = {nearest_conflicts_, scale_.weight(*nearest_).most, ascending(*nearest_)};
  result.multipliers = scale_.export_multipliers(multipliers_, platform_.loop);
  close_phase();
  result.seconds = phase_start_;
  result.counters = counters_;
  result.counters["work"] = budget_.spent();
  result.phases = phases_;
  result.notes = notes_;
  explain(result);
  return result;
}

double Board::seconds() const { return std::chrono::duration<double>(Budget::Clock::now() - start_).count(); }

}  // namespace stabletree
