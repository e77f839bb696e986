#include "parallel/presolve/presolve.hpp"

#include <algorithm>
#include <array>

#include "core/presolve/probing.hpp"
#include "core/presolve/wide_propagation.hpp"
#include "core/support/lender.hpp"
#include "core/tree/base_finder.hpp"

namespace stabletree {
namespace {

// So many probes show whether all are worth making. A batch keeps many cores busy between two commits.
constexpr std::uint32_t sample_size = 24;
constexpr std::size_t batch_size = 64;
// Pairs pay where this share of a sample fails; below it, the search finds the same more cheaply.
constexpr double least_failing_pairs = 0.03;

using Probe = std::function<ProbeResult(Prober&, EdgeId, Budget&)>;

/// One round of deductions about a run's problem.
class Round {
 public:
  Round(const Run& run, const Proof& proof, Budget& budget)
      : run_(run),
        problem_(run.problem()),
        proof_(proof),
        budget_(budget),
        fixings_(problem_.edge_count(), Fixing::free) {
    if (run.route().search) incidence_.build(problem_.graph, problem_.edges());
  }

  void apply(std::span<const Decision> decisions) {
    feasible_ =
        feasible_ &&
        (run_.route().search ? Propagator(problem_, incidence_).close(decisions, fixings_, budget_)
                             : propagate_in_parallel(problem_, decisions, fixings_, run_.loop(), budget_));
  }

  void fix_in(std::span<const EdgeId> edges) {
    for (const EdgeId edge : edges) fixings_[edge] = Fixing::in;
  }

  bool probing_pays() {
    return run_.route().probe_edges &&
           std::ranges::any_of(probe_all(sample(), single), &ProbeResult::had_effect);
  }

  /// Probes single edges, and pairs if those find nothing. A sample decides whether either is worth it.
  void probe() {
    if (!probing_pays()) return;
    sweep(single);
    if (changed() || !run_.route().probe_pairs) return;

    std::size_t failing = 0;
    for (const ProbeResult& findings : probe_all(sample(), pairs(sample_stride())))
      failing += findings.implied.size();
    if (static_cast<double>(failing) >= least_failing_pairs * sample_size * sample_size) sweep(pairs(1));
  }

  std::size_t fixed_count() const { return fixings_.size() - std::ranges::count(fixings_, Fixing::free); }
  bool changed() const { return !feasible_ || fixed_count() > 0 || !implied_.empty(); }

  Run finish() const {
    if (!feasible_) {
      run_.raise_bound(infinite_cost);
      return run_;
    }
    run_.board().count("fixed_edges", fixed_count());
    // The trunk may be a priced step, whose bound can be below the plain MST of what it leaves.
    Proof proof = proof_;
    proof.advance(std::nullopt);
    Run reduced = run_.reduced(reduce(problem_, fixings_, implied_, run_.loop()), proof.trunk());
    reduced.raise_bound(0);
    if (reduced.problem().tree_size() > 0) return reduced;
    reduced.offer_tree({});
    if (!reduced.closed()) {  // by rounding, although this was the only tree left
      proof.close_exactly(proof.trunk());
      reduced.raise_bound(infinite_cost);
    }
    return reduced;
  }

 private:
  std::uint32_t sample_stride() const {
    return static_cast<std::uint32_t>(problem_.edge_count() / sample_size + 1);
  }

  std::vector<EdgeId> sample() const {
    std::vector<EdgeId> edges;
    for (std::uint32_t edge = 0; edge < problem_.edge_count(); edge += sample_stride())
      edges.push_back(EdgeId{edge});
    return edges;
  }

  static ProbeResult single(Prober& prober, EdgeId edge, Budget& own) { return prober.probe(edge, own); }

  static Probe pairs(std::uint32_t stride) {
    return
        [stride](Prober& prober, EdgeId edge, Budget& own) { return prober.probe_pairs(edge, stride, own); };
  }

  std::vector<ProbeResult> probe_all(std::span<const EdgeId> edges, const Probe& probe) {
    std::vector<ProbeResult> findings(edges.size());
    Lender<Prober> probers([&] { return std::make_unique<Prober>(problem_, incidence_, fixings_); });
    for_tasks(run_.loop(), edges.size(), budget_, [&](std::size_t i, Budget& own) {
      if (!own.poll()) findings[i] = probe(*probers.lease(), edges[i], own);
    });
    return findings;
  }

  // A batch at a time, since each edge fixed makes the later probes quicker and likelier to fail.
  void sweep(const Probe& probe) {
    std::vector<EdgeId> batch;
    for (const EdgeId edge : problem_.edges()) {
      if (fixings_[edge] == Fixing::free) batch.push_back(edge);
      if (batch.size() < batch_size && edge + 1 < problem_.edge_count()) continue;
      commit(probe_all(batch, probe));
      batch.clear();
      if (!feasible_ || budget_.exhausted() || fixed_count() > problem_.edge_count() / 10) return;
    }
  }

  void commit(const std::vector<ProbeResult>& all) {
    std::vector<Decision> decisions;
    for (const ProbeResult& findings : all) {
      for (const auto [a, b] : findings.implied) {
        implied_.push_back({a, b});
        proof_.add_conflict(EdgeId{a}, EdgeId{b});
      }
      if (!findings.failed) continue;
      decisions.push_back({findings.failed->edge, opposite(findings.failed->side)});
      proof_.step(proof_.trunk(), findings.failed);
      proof_.advance(decisions.back());
    }
    if (!decisions.empty()) apply(decisions);
  }

  const Run& run_;
  const Problem& problem_;
  Proof proof_;
  Budget& budget_;
  Incidence incidence_;
  std::vector<Fixing> fixings_;
  std::vector<Conflict> implied_;
  bool feasible_ = true;
};

/// Under the exact weights. If the costs are exact too, edges without a conflict come first among equals.
std::vector<EdgeId> exact_spanning_tree(const Run& run, Budget& budget) {
  const Problem& problem = run.problem();
  std::vector<Cost> keys = run.ranks();
  if (keys.empty()) keys = problem.weights;
  for_each_index(run.loop(), keys.size(), [&](std::size_t edge) {
    keys[edge] = 2 * keys[edge] + (problem.conflicts.neighbours(static_cast<EdgeId>(edge)).empty() ? 0 : 1);
  });
  BaseFinder finder(run.loop());
  finder.solve({&problem.graph, problem.tree_size()}, keys);
  budget.poll(1 + problem.edge_count() / 20);
  return {finder.base().begin(), finder.base().end()};
}

}  // namespace

Run take_required_edges(const Run& run) {
  Budget unused;
  Round round(run, run.proof(), unused);
  round.fix_in(run.board().best().subject().restrictions.required);
  return round.finish();
}

Run take_free_edges(const Run& run, Budget& budget) {
  // A certificate can state this step only for the instance itself.
  if (run.proof() && (run.reduction() != nullptr || run.route().linear_program)) return run;
  const Problem& problem = run.problem();
  const auto is_free = [&](std::size_t edge) {
    return problem.conflicts.neighbours(static_cast<EdgeId>(edge)).empty();
  };
  const double least_share = run.route().search ? 0 : run.route().least_reduction;
  const auto are_few = [&](std::size_t count, std::size_t of) {
    return static_cast<double>(count) <= least_share * static_cast<double>(of);
  };
  if (run.closed() || budget.poll() ||
      are_few(sum_over<std::size_t>(run.loop(), problem.edge_count(), is_free), problem.edge_count()))
    return run;
  const auto scope = run.board().enter("presolve");
  std::vector<EdgeId> edges = exact_spanning_tree(run, budget);
  std::erase_if(edges, std::not_fn(is_free));
  if (are_few(edges.size(), problem.tree_size())) return run;
  Proof proof = run.proof();
  proof.take_free_edges(edges);
  std::vector<Decision> decisions;
  decisions.reserve(edges.size());
  for (const EdgeId edge : edges) decisions.push_back({edge, Fixing::in});
  Round round(run, proof, budget);
  round.apply(decisions);
  return round.finish();
}

void solve_without_conflicts(const Run& run, Budget& budget) {
  run.offer_tree(exact_spanning_tree(run, budget));
  const Proof proof = run.proof();
  const StepId step = proof.step(proof.trunk(), std::nullopt);
  if (!run.board().scale().exact()) proof.close_exactly(step);
  run.raise_bound(infinite_cost);
}

std::pair<Run, bool> propagate(const Run& run, Budget& budget) {
  const auto scope = run.board().enter("presolve");
  Run current = run;
  while (!current.closed() && !budget.poll()) {
    Round round(current, current.proof(), budget);
    round.apply({});
    if (!round.changed()) return {current, round.probing_pays()};
    current = round.finish();
  }
  return {current, false};
}

Run presolve(const Run& run, Budget& budget) {
  const auto scope = run.board().enter("presolve");
  Run current = run;
  while (!current.closed() && !budget.poll()) {
    Round round(current, current.proof(), budget);
    round.apply({});
    if (!round.changed()) round.probe();
    if (!round.changed()) break;
    current = round.finish();
  }
  return current;
}

Run fix_by_reduced_costs(const Run& run, std::span<const Cost> tree_costs, Cost rest,
                         const std::function<void(Proof&)>& prove, double least_share, Budget& budget) {
  const Graph& graph = run.problem().graph;
  BaseFinder finder(run.loop());
  const Cost room = run.threshold() - rest - finder.solve({&graph, graph.tree_size()}, tree_costs);
  budget.poll(1 + graph.edge_count() / 20);
  if (room < 0) return run;
  // With much room the flip costs are mostly serial work, so first see whether enough edges could go at all.
  Cost least = infinite_cost;
  for (const EdgeId edge : finder.base()) least = std::min(least, tree_costs[edge]);
  const auto hopeful =
      graph.tree_size() + sum_over<std::size_t>(run.loop(), tree_costs.size(), [&](std::size_t edge) {
        return tree_costs[edge] - least > room || graph.ends[edge].u == graph.ends[edge].v;
      });
  if (static_cast<double>(hopeful) < least_share * static_cast<double>(graph.edge_count())) return run;
  const auto flips = finder.flip_costs(tree_costs, room);
  std::vector<Fixing> sides(graph.edge_count(), Fixing::out);
  for (const EdgeId edge : finder.base()) sides[edge] = Fixing::in;
  const auto decisions = collect<Decision>(run.loop(), flips.size(), [&](std::size_t edge, auto& out) {
    if (flips[edge] > room) out.push_back({static_cast<EdgeId>(edge), sides[edge]});
  });
  if (decisions.empty() ||
      static_cast<double>(decisions.size()) < least_share * static_cast<double>(graph.edge_count()))
    return run;
  Proof proof = run.proof();
  prove(proof);
  Round round(run, proof, budget);
  round.apply(decisions);
  return round.finish().pruned();
}

}  // namespace stabletree
