#include "parallel/strategy/methods.hpp"

#include <fmt/format.h>

#include <array>

#include "parallel/bounds/ascent/ascent.hpp"
#include "parallel/bounds/ascent/batch_ascent.hpp"
#include "parallel/bounds/ascent/joint_ascent.hpp"
#include "parallel/bounds/elementary/elementary.hpp"
#include "parallel/bounds/sdp/semidefinite_bound.hpp"
#include "parallel/techniques/trees/trees.hpp"

namespace stabletree {
namespace {

void run_to_end(Bound&& bound, Budget& budget) {
  bound.advance(budget, unlimited_work);
  bound.finish(budget);
}

void run_joint_steps(JointAscent&& ascent, Budget& budget) {
  if (const auto given = ascent.run().given_multipliers()) ascent.consider(*given, budget);
  run_to_end(std::move(ascent), budget);
}

template <class Plain>
void run_plain(const Run& run, Budget& budget) {
  run_to_end(Plain(run), budget);
}

template <RowFamily family>
void run_linear(const Run& run, Budget& budget) {
  LinearBound linear(run, family);
  linear.tighten(LinearBound::rough, budget);
  repair_tree(run, linear.reduced_costs(), budget);
  run_to_end(std::move(linear), budget);
}

void run_ascent(const Run& run, Budget& budget) {
  const Route route = run.route();
  find_tree(run, run.problem().weights, budget);
  if (run.options().step == StepRule::joint) {
    if (!route.linear_program && run.options().select != Selection::best)
      run.board().note(
          "The option select has no effect at this size, where joint steps are chosen on the oracle's "
          "relaxation.");
    return run_joint_steps(JointAscent(run), budget);
  }
  if (route.linear_program) return run_to_end(Ascent(run), budget);
  run.board().note(
      "At this size the ascent moves many edges a round, each to its breakpoint, so the step midpoint and "
      "the option select have no effect. The step joint gives a stronger bound.");
  run_to_end(BatchAscent(run), budget);
}

void run_decomposition(const Run& run, Budget& budget) {
  const auto linear = std::make_shared<LinearBound>(run, RowFamily::cliques_and_cycles);
  linear->tighten(LinearBound::rough, budget);
  find_tree(run, linear->reduced_costs(), budget);
  run_joint_steps(JointAscent(linear), budget);
}

void run_semidefinite(const Run& run, Budget& budget) {
  if (!run.route().semidefinite) {
    throw Error(fmt::format("method sdp: {} edges are too many for the semidefinite bound; use auto or cuts",
                            run.problem().edge_count()));
  }
  repair_tree(run, run.problem().weights, budget);
  run_to_end(SemidefiniteBound(run, {}, true), budget);
}

constexpr auto table = std::to_array<MethodEntry>({
    {Method::automatic, "auto", nullptr},
    {Method::mst, "mst", run_plain<MstBound>},
    {Method::kstab, "kstab", run_plain<KstabBound>},
    {Method::lp, "lp", run_linear<RowFamily::pairs>},
    {Method::cuts, "cuts", run_linear<RowFamily::cliques_and_cycles>},
    {Method::ascent, "ascent", run_ascent},
    {Method::decomposition, "decomposition", run_decomposition},
    {Method::sdp, "sdp", run_semidefinite},
});

}  // namespace

std::span<const MethodEntry> methods() { return table; }

std::string_view method_name(Method method) {
  const auto* const entry = std::ranges::find(table, method, &MethodEntry::value);
  return entry != table.end() ? entry->name : "";
}

bool presolves(const Options& options, std::optional<Method> method) {
  return allows(options, "presolve") && options.presolve.value_or(!method || method == Method::automatic);
}

}  // namespace stabletree
