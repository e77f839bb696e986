// The sequential parts of a node, on each vector path.
#include "bench/workload.hpp"
#include "core/search/expander.hpp"

namespace stabletree {
namespace {

/// Never satisfied, so that every repetition does the same work.
class Everything final : public Goal {
  Cost threshold() const override { return threshold_; }
  void offer(std::span<const EdgeId> /*solution*/, Cost /*cost*/) override {}

  Cost threshold_ = infinite_cost / 4;
};

/// The root of a search for trees, warm.
struct WarmRoot {
  WarmRoot(benchmark::State& state, Simd simd) : problem(planted_problem(state)), expander(0, simd) {
    expander.warm_up(space, node, goal, budget);
    subproblem.unpack(space, node);
  }

  Problem problem;
  ConflictMatrix matrix{problem.conflicts};
  SearchSpace space{&matrix, problem.weights, problem.tree_size(), &problem.graph};
  Expander expander;
  Everything goal;
  Budget budget;
  Node node;
  Subproblem subproblem;
};

void bitset_intersect(benchmark::State& state, Simd simd) {
  const WarmRoot root(state, simd);
  bits::Set common(root.matrix.words());
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(with_simd(simd, [&](auto) {
      std::size_t nonempty = 0;
      for (const EdgeId edge : root.problem.edges()) {
        nonempty +=
            bits::intersect(common, root.matrix.neighbours(edge), root.matrix.neighbours(EdgeId{edge / 2}))
                ? 1
                : 0;
      }
      return nonempty;
    }));
  }
  count_rate(state, "rows", state.iterations() * root.problem.edge_count());
}

void bitset_cliques(benchmark::State& state, Simd simd) {
  WarmRoot root(state, simd);
  Subproblem& subproblem = root.subproblem;
  const InducedConflicts conflicts{root.matrix, subproblem.free, subproblem.source, subproblem.local};
  CliqueSeparator separator(simd);
  while (state.KeepRunning()) {
    separator.scan(conflicts, subproblem.program.x);
    separator.separate(conflicts, subproblem.program.x, 0.01, subproblem.source.size(),
                       subproblem.program.rows);
  }
  count_rate(state, "pairs", state.iterations() * separator.pairs().size());
}

void node_bound_lanes(benchmark::State& state, Simd simd) {
  constexpr unsigned steps = 32;
  const WarmRoot root(state, simd);
  LaneSolver solver(simd);
  while (state.KeepRunning()) {
    solver.load(root.subproblem.program);
    solver.iterate(steps, root.subproblem.program.primal_weight);
  }
  count_rate(state, "bounds", state.iterations() * LaneSolver::lanes);
}

void node_bound_exact(benchmark::State& state) {
  WarmRoot root(state, chosen_simd());
  NodeBound bound;
  const std::vector fixings(root.subproblem.source.size(), Fixing::free);
  while (state.KeepRunning()) {
    bound.price(root.subproblem);
    benchmark::DoNotOptimize(bound.evaluate(root.space, root.subproblem, fixings));
  }
  count_rate(state, "bounds", state.iterations());
}

void whole_node(benchmark::State& state, Simd simd) {
  WarmRoot root(state, simd);
  root.node.bound = 0;
  while (state.KeepRunning()) root.expander.expand(root.space, root.node, root.node, root.goal, root.budget);
  count_rate(state, "nodes", state.iterations());
}

void sizes(benchmark::internal::Benchmark* cases) {
  cases->Args({50, 245, 2'000})
      ->Args({100, 500, 3'500})
      ->Args({100, 2'000, 80'000})
      ->Unit(benchmark::kMicrosecond);
}

const bool registered = [] {
  for (const Simd simd : supported_simd()) {
    const auto add = [&](const std::string& name, auto* function) {
      sizes(benchmark::RegisterBenchmark((name + "/").append(simd_name(simd)).c_str(), function, simd));
    };
    add("bitset_intersect", bitset_intersect);
    add("bitset_cliques", bitset_cliques);
    add("node_bound_lanes", node_bound_lanes);
    add("whole_node", whole_node);
  }
  return true;
}();
BENCHMARK(node_bound_exact)->Apply(sizes);

}  // namespace
}  // namespace stabletree
