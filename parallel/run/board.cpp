#include "parallel/run/board.hpp"

#include <algorithm>
#include <cmath>

#include "core/tree/base_finder.hpp"
#include "core/tree/kruskal.hpp"
#include "parallel/run/verdict.hpp"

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
      subject_(set_up(grid)) {}

Board::Board(Board& whole, Problem problem, std::span<const EdgeId> source, Budget& budget)
    : instance_(whole.instance_),
      options_(whole.options_),
      budget_(budget),
      stop_when_closed_(true),
      platform_(whole.platform_),
      whole_(&whole),
      subject_{whole.subject_.scale, problem, platform_.loop, whole.subject_.in_instance(source),
               heaviest_tree_cost(problem.graph, problem.weights, platform_.loop)} {}

Subject Board::set_up(GridVersion grid) {
  const Loop loop = [this](std::size_t count, const auto& body) {
    platform_.loop(count, [&](std::size_t i) {
      if (budget_.poll() && budget_.reason() != Stop::work_limit &&
          statistics_.seconds() > set_up_grace_seconds)
        throw SetUpStopped();
      body(i);
    });
  };
  const auto scale = std::make_shared<const Scale>(instance_, loop, grid);
  Subject subject{scale, make_problem(instance_, *scale, loop), platform_.loop};
  subject.heaviest = heaviest_tree_cost(subject.problem.graph, subject.problem.weights, loop);
  return subject;
}

std::optional<std::vector<EdgeId>> Board::tree() const {
  const std::scoped_lock lock(mutex_);
  return best_.tree() != nullptr ? std::optional(*best_.tree()) : std::nullopt;
}

std::optional<std::vector<EdgeId>> Board::nearest() const {
  const std::scoped_lock lock(mutex_);
  return best_.nearest() != nullptr ? std::optional(*best_.nearest()) : std::nullopt;
}

bool Board::outweighs_best(std::span<const EdgeId> edges) const {
  const std::scoped_lock lock(mutex_);
  return best_.outweighs_best(edges);
}

std::vector<Cost> Board::multipliers() const {
  const std::scoped_lock lock(mutex_);
  return best_.multipliers();
}

Cost Board::multipliers_value() const {
  const std::scoped_lock lock(mutex_);
  return best_.multipliers_value();
}

std::vector<std::vector<EdgeId>> Board::pool() const {
  const std::scoped_lock lock(mutex_);
  return best_.pool();
}

void Board::keep_pool(std::vector<std::vector<EdgeId>> pool) {
  const std::scoped_lock lock(mutex_);
  best_.keep_pool(std::move(pool));
}

void Board::offer_nearest(std::span<const EdgeId> edges) {
  const std::scoped_lock lock(mutex_);
  best_.offer_nearest(edges);
}

void Board::offer_multipliers(std::vector<Cost> multipliers, Cost value) {
  const std::scoped_lock lock(mutex_);
  best_.offer_multipliers(std::move(multipliers), value);
}

void Board::post(const std::function<void()>& change, std::optional<std::uint32_t> edge,
                 std::optional<double> step) {
  const std::scoped_lock lock(mutex_);
  const Incumbent before = best_;
  change();
  if (!edge && best_.bound() == before.bound() && best_.tree() == before.tree()) return;
  statistics_.phase().bound_gain += scale().difference(best_.bound() - before.bound());
  statistics_.phase().trees += best_.tree() != before.tree() ? 1 : 0;
  bound_ = best_.bound();
  cutoff_ = best_.cutoff();
  tree_cost_ = best_.tree_cost();
  announce(edge, step);
}

void Board::raise_bound(Cost bound) {
  if (bound > this->bound()) post([&] { best_.raise_bound(bound); });
}

void Board::report_step(Cost bound, EdgeId edge, Cost step) {
  post([&] { best_.raise_bound(bound); }, edge, scale().difference(step));
}

bool Board::offer_tree(std::span<const EdgeId> edges) {
  bool kept = false;
  post([&] { kept = best_.offer_tree(edges); });
  return kept;
}

void Board::begin_phase(std::string_view name) {
  const std::scoped_lock lock(mutex_);
  if (phase_held_) return;
  statistics_.begin_phase(name);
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

void Board::announce(std::optional<std::uint32_t> edge, std::optional<double> step) {
  if (whole_ != nullptr) {
    if (best_.closed()) budget_.end(Stop::gap_limit);
    return;
  }
  const Result now = bounds_of(best_);
  if (now.status == Status::infeasible || (best_.closed() && stop_when_closed_) ||
      (options_.gap && now.gap && *now.gap <= *options_.gap)) {
    budget_.end(Stop::gap_limit);
  }
  if (options_.observer) {
    options_.observer({statistics_.seconds(), statistics_.phase().name, now.dual_value, now.upper_bound,
                       budget_.spent(), edge, step});
  }
}

Result Board::result() {
  const std::scoped_lock lock(mutex_);
  Result result = bounds_of(best_);
  result.stop =
      best_.closed() && (stop_when_closed_ || best_.tree() == nullptr) ? Stop::converged : budget_.reason();
  result.notes = notes_;
  complete(result, best_, instance_);
  result.counters = counters_;
  result.counters["work"] = budget_.spent();
  result.phases = statistics_.phases();
  result.seconds = statistics_.seconds();
  return result;
}

}  // namespace stabletree
