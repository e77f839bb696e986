#include "parallel/run/board.hpp"

#include <algorithm>

#include "core/tree/base_finder.hpp"
#include "core/tree/kruskal.hpp"
#include "parallel/run/verdict.hpp"

namespace stabletree {
namespace {

// Set-up goes on this long whatever the limits say, because without it there is no bound at all.
constexpr double set_up_grace_seconds = 0.1;

std::shared_ptr<const Subject> subject_of(Subject subject, const Loop& loop) {
  subject.heaviest = subject.clash ? -subject.problem.unit
                                   : heaviest_tree_cost(subject.problem.graph, subject.problem.weights, loop);
  return std::make_shared<const Subject>(std::move(subject));
}

std::shared_ptr<const Subject> set_up(const Instance& instance, const Options& options, GridVersion grid,
                                      const Loop& loop, Statistics& statistics, Budget& budget) {
  const Statistics::Scope phase(&statistics, "set-up", nullptr);
  const Loop limited = stoppable(loop, budget, [&] { return statistics.seconds() > set_up_grace_seconds; });
  const auto scale = std::make_shared<const Scale>(instance, limited, grid);
  Subject subject{scale, make_problem(instance, *scale, limited), loop};
  subject.restrictions = {options, instance.edges.size()};
  subject.clash = impose(subject.restrictions, instance, subject.problem);
  if (subject.restrictions.cutoff) subject.ceiling = scale->least_cost(*subject.restrictions.cutoff);
  return subject_of(std::move(subject), limited);
}

}  // namespace

Board::Board(const Instance& instance, const Options& options, Budget& budget, bool stop_when_closed,
             Platform platform, GridVersion grid)
    : instance_(instance),
      reporter_(std::make_unique<Reporter>(options, budget, stop_when_closed)),
      platform_(std::make_shared<const Platform>(std::move(platform).with(options))),
      subject_(set_up(instance, options, grid, platform_->loop, reporter_->statistics, budget)),
      best_(*subject_) {}

Board::Board(Board& whole, Problem problem, std::span<const EdgeId> source)
    : instance_(whole.instance_),
      platform_(whole.platform_),
      whole_(&whole),
      subject_(subject_of(
          {whole.subject_->scale, std::move(problem), platform_->loop, whole.subject_->in_instance(source)},
          platform_->loop)),
      best_(*subject_) {}

Board::Board(const Board& like, std::nullptr_t)
    : instance_(like.instance_),
      platform_(like.platform_),
      start_(like.start_),
      subject_(like.subject_),
      best_(like.best_) {}

void Board::merge(Board& draft) {
  for (const auto& [counter, amount] : std::exchange(draft.counters_, {})) count(counter, amount);
  for (std::string& sentence : std::exchange(draft.notes_, {})) note(std::move(sentence));
  post([&](Incumbent& best) { best.merge(draft.best_); });
}

Incumbent Board::snapshot() const {
  const std::scoped_lock lock(mutex_);
  return best_;
}

bool Board::adopt(Incumbent changed) {
  {
    const std::scoped_lock lock(mutex_);
    std::swap(best_, changed);
  }
  const Incumbent& before = changed;
  if (!reporter_ ||
      (best_.bound() == before.bound() && best_.cutoff() == before.cutoff() && best_.tree() == before.tree()))
    return false;
  Phase& phase = reporter_->statistics.phase();
  phase.bound_gain += scale().difference(best_.bound() - before.bound());
  phase.trees += best_.tree() != before.tree() ? 1 : 0;
  return true;
}

void Board::report_step(Cost bound, EdgeId edge, Cost step) {
  Incumbent changed = best_;
  changed.raise_bound(bound);
  adopt(std::move(changed));
  if (reporter_) reporter_->announce(best_, edge, scale().difference(step));
}

Statistics::Scope Board::enter(std::string_view phase, bool known) {
  return {reporter_ ? &reporter_->statistics : nullptr, phase, [&] {
            if (!known) reporter_->announce(best_);
          }};
}

void Board::count(std::string_view counter, std::uint64_t amount) {  // NOLINT(misc-no-recursion)
  if (whole_ != nullptr) return whole_->count(counter, amount);
  const auto known = counters_.find(counter);
  (known != counters_.end() ? known : counters_.emplace(counter, 0).first)->second += amount;
}

void Board::note(std::string sentence) {  // NOLINT(misc-no-recursion)
  if (whole_ != nullptr) return whole_->note(std::move(sentence));
  if (std::ranges::find(notes_, sentence) == notes_.end()) notes_.push_back(std::move(sentence));
}

Result Board::result() {
  Result result = reporter_->result(best_);
  result.counters.insert(counters_.begin(), counters_.end());
  result.notes = notes_;
  complete(result, best_, instance_);
  result.phases = reporter_->statistics.phases();
  result.seconds = reporter_->statistics.seconds();
  return result;
}

}  // namespace stabletree
