#include "parallel/strategy/portfolio.hpp"

#include "parallel/techniques/table.hpp"

namespace stabletree {
namespace {

// Comparing near ties exactly gets so many times the work before it, and this much more. There can be too
// many.
constexpr Work tie_work_factor = 4;
constexpr Work least_tie_work = 5'000'000;

Plan with_parts(Plan plan) {
  plan.solve_part = [](const Run& part, Budget& budget) -> Plan::Jobs {
    return [own = std::make_shared<Portfolio>(part, Plan{true, true}, budget)] { return own->next(); };
  };
  return plan;
}

}  // namespace

Portfolio::Portfolio(const Run& run, Plan plan, Budget& budget)
    : run_(run), plan_(with_parts(plan)), budget_(budget) {}

void Portfolio::begin(Stage::Successor start, bool first) {
  team_.reset(new Team{{std::move(start.run), plan_, first, budget_}});
  Stage& stage = team_->stage;
  stage.inherited_cuts = std::move(start.cuts);
  for (const TechniqueEntry& entry : techniques()) {
    if (!stage.allows(entry.name) || (stage.presolving() && !entry.while_presolving)) continue;
    if (auto technique = entry.start(stage)) team_->schedule.add(std::move(technique));
  }
  if (stage.tightening) return;
  stage.linear = std::make_shared<const LinearSolution>(LinearSolution{0, stage.run.problem().weights});
  stage.costs = {stage.linear, &stage.linear->reduced_costs};
}

// Its jobs under way are cut short, and what they found is dropped.
void Portfolio::retire() {
  team_->stage.life.end(Stop::gap_limit);
  team_.reset();
}

bool Portfolio::converged() {
  if (!plan_.solving) return run_.tied() || !team_->schedule.pending();
  if (run_.tied() && !tie_deadline_ && !run_.board().is_part())
    tie_deadline_ = tie_work_factor * budget_.spent() + least_tie_work;
  // Beyond the search's size, the heuristics go on until a limit ends the run.
  return (tie_deadline_ && budget_.spent() > *tie_deadline_) ||
         (!team_->stage.allows("search") && !team_->schedule.pending());
}

std::optional<Job> Portfolio::next() {
  if (run_.closed()) return std::nullopt;
  if (!team_) begin({run_, {}}, true);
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
    commit(spent);
    team->stage.work += spent;
    team->schedule.record(booking, spent, is_finite(before) ? before - run_.board().best().tree_cost() : 0);
    if (!run_.closed() && !team->stage.successor) return;
    retire();
    if (!run_.closed()) begin(std::move(*team->stage.successor));
  };
  return std::move(job);
}

void Portfolio::run() {
  coordinate(run_.platform(), budget_, [this] { return next(); });
  if (team_) team_->schedule.finish();
}

}  // namespace stabletree
