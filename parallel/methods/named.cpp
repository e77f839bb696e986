#include <fmt/core.h>

#include <algorithm>

#include "parallel/ascent/ascent.hpp"
#include "parallel/decomposition/decomposition.hpp"
#include "parallel/large/large_methods.hpp"
#include "parallel/methods/methods.hpp"
#include "parallel/methods/root.hpp"
#include "parallel/methods/semidefinite_bound.hpp"

namespace stabletree {
namespace {

void run_kstab(const Run& run, Budget& budget) {
  run.board().begin_phase("kstab");
  RunOracle oracle(run);
  Evaluation(run, oracle, run.problem().weights).advance(budget);
}

void run_linear(const Run& run, RowFamily family, Budget& budget) {
  const char* const phase = family == RowFamily::pairs ? "lp" : "cuts";
  run.board().begin_phase(phase);
  LinearBound linear(run, family);
  linear.advance(budget, LinearBound::rough);
  Primal(run).follow(linear.reduced_costs(), budget);
  run.board().begin_phase(phase);
  linear.advance(budget, LinearBound::exact);
}

void run_ascent(const Run& run, Budget& budget) {
  std::vector<Cost> halves = run.problem().weights;
  for (Cost& weight : halves) weight /= 2;
  Primal(run).follow(run.problem().weights, budget);
  ascend(run, run.given_multipliers().value_or(std::move(halves)), budget);
}

void run_decomposition(const Run& run, Budget& budget) {
  Root root(run, false, budget);
  root.sharpen(budget);
  Decomposition decomposition(root.linear());
  if (const auto given = run.given_multipliers()) decomposition.consider(*given, budget);
  decomposition.advance(budget);
}

void run_sdp(const Run& run, Budget& budget) {
  if (!fits_semidefinite(run.problem())) {
    throw Error(fmt::format("method sdp: {} edges are too many for the semidefinite bound; use auto or cuts",
                            run.problem().edge_count()));
  }
  Primal(run).follow(run.problem().weights, budget);
  SemidefiniteBound(run, {}).advance(budget, true);
}

}  // namespace

void run_mst(const Run& run) {
  run.board().begin_phase("mst");
  Kruskal kruskal;
  const std::vector<Cost> none(run.problem().edge_count());
  run.offer_multipliers(none, kruskal.solve(run.problem().graph, run.problem().weights));
  run.offer_tree(kruskal.tree());
}

void run_named_method(const Run& run, Method method, Budget& budget) {
  if (run_large_method(run, method, budget)) return;
  switch (method) {
    case Method::kstab:
      return run_kstab(run, budget);
    case Method::lp:
      return run_linear(run, RowFamily::pairs, budget);
    case Method::cuts:
      return run_linear(run, RowFamily::cliques_and_cycles, budget);
    case Method::ascent:
      return run_ascent(run, budget);
    case Method::decomposition:
      return run_decomposition(run, budget);
    case Method::sdp:
      return run_sdp(run, budget);
    case Method::mst:
    case Method::automatic:
      return run_mst(run);
  }
}

}  // namespace stabletree
