#include "parallel/strategy/portfolio.hpp"

#include <fmt/format.h>

#include "parallel/techniques/table.hpp"

namespace stabletree {
namespace {

// Comparing near ties exactly gets so many times the work before it, and this much more. There can be too
// many.
constexpr Work tie_work_factor = 4;
constexpr Work least_tie_work = 5'000'000;
// With no search, a run ends once its work is so many times what it was at the last gain, and this much more.
constexpr Work stalled_work_factor = 4;
constexpr Work least_stalled_work = 5'000'000;

Plan with_parts(Plan plan) {
  plan.solve_part = [](const Run& part, Plan own, Budget& budget) -> std::unique_ptr<Plan::Solver> {
    return std::make_unique<Portfolio>(part, own, budget);
  };
  return plan;
}

}  // namespace

Portfolio::Portfolio(const Run& run, Plan plan, Budget& budget)
    : run_(run), plan_(with_parts(plan)), budget_(budget) {}

void Portfolio::begin(Stage::Successor start) {
  team_.reset(new Team{{std::move(start.run), plan_, start.first, budget_}});
  Stage& stage = team_->stage;
  stage.inherited = std::move(start.cuts);
  for (const TechniqueEntry& entry : techniques()) {
    if (!stage.allows(entry.name) || (stage.presolving() && !entry.while_presolving)) continue;
    if (auto technique = entry.start(stage)) team_->schedule.add(std::move(technique));
  }
  if (stage.tightening) return;
  stage.linear = stage.plain_weights();
  stage.costs = {stage.linear, &stage.linear->reduced_costs};
}

// Its jobs under way are cut short, and what they found is dropped.
void Portfolio::retire() {
  team_->stage.life.end(Stop::gap_limit);
  team_.reset();
}

// Without a tree, clause learning widens its regions for as long as they fail.
bool Portfolio::stalled() const {
  const Stage& stage = team_->stage;
  if (stage.search != nullptr || !run_.has_tree() || team_->schedule.pending() ||
      stage.work < stalled_work_factor * team_->last_gain + least_stalled_work)
    return false;
  run_.board().note(fmt::format(
      "No bound or tree has improved for long, and {} edges are left, which are too many for branching.",
      stage.run.problem().edge_count()));
  return true;
}

std::optional<OpenNodes> Portfolio::open_nodes() const {
  if (!team_) return std::nullopt;
  const Stage& stage = team_->stage;
  const Technique* const holder = stage.only != nullptr ? stage.only : stage.search;
  if (auto open = holder != nullptr ? holder->open_nodes() : std::nullopt) return open;
  if (plan_.links.keeper != nullptr || stage.run.reduction() == nullptr) return std::nullopt;
  return OpenNodes{stage.run.reduction(), nullptr, stage.run.proof_place()};
}

bool Portfolio::converged() {
  if (!plan_.solving) return run_.tied() || !team_->schedule.pending();
  if (run_.tied() && !tie_deadline_ && !run_.board().is_part())
    tie_deadline_ = tie_work_factor * budget_.spent() + least_tie_work;
  return stalled() || (tie_deadline_ && budget_.spent() > *tie_deadline_) ||
         (!team_->stage.allows("search") && !team_->schedule.pending());
}

std::optional<Job> Portfolio::next() {
  if (run_.closed()) return std::nullopt;
  if (!team_) begin({run_, {}, true});
  if (converged()) return std::nullopt;
  auto choice = team_->schedule.next(run_.platform().cores(), team_->stage.only);
  if (!choice) return std::nullopt;
  Job& job = choice->job;
  const std::string_view name = choice->technique.phase();
  job.meter = run_.board().enter(name, !choice->first).meter();
  if (job.scope == nullptr) job.scope = &team_->stage.life;
  job.commit = [this, team = team_, name, booking = choice->booking,
                commit = std::move(job.commit)](Work spent) {
    if (team != team_) return;
    const auto phase = run_.board().enter(name, true);
    const Cost before = run_.board().best().tree_cost();
    const Cost bound = run_.bound();
    commit(spent);
    team->stage.work += spent;
    if (run_.bound() > bound || run_.board().best().tree_cost() < before) team->last_gain = team->stage.work;
    team->schedule.record(booking, spent, is_finite(before) ? before - run_.board().best().tree_cost() : 0);
    if (!run_.closed() && !team->stage.successor) return;
    retire();
    if (run_.closed()) return;
    if (plan_.links.keeper != nullptr) plan_.links.keeper->restart(team->stage.successor->run);
    begin(std::move(*team->stage.successor));
  };
  return std::move(job);
}

void Portfolio::run() {
  coordinate(run_.platform(), budget_, [this] { return next(); });
  if (team_) team_->schedule.finish();
}

}  // namespace stabletree
