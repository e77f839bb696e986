#include "tools/benchmark/answer.hpp"

#include <algorithm>

#include "core/io/bytes/hash.hpp"
#include "core/tree/base_finder.hpp"
#include "parallel/oracle/oracle.hpp"

namespace stabletree::cli {
namespace {

// Far more than the few nodes of a check take.
constexpr std::size_t check_memory = std::size_t{1} << 28U;
// Any seed but that of the runs, so that the check takes another course.
constexpr std::uint64_t check_seed = 1;

bool is_full_stable_set(const Problem& problem, std::vector<EdgeId> edges) {
  std::ranges::sort(edges);
  return edges.size() == problem.tree_size() && std::ranges::adjacent_find(edges) == edges.end() &&
         (edges.empty() || edges.back() < problem.edge_count()) && problem.conflicts.is_stable(edges);
}

bool is_refuted(const Answer::DualValue& dual, const Specimen& specimen, Work work) {
  const Problem& problem = specimen.problem;
  Kruskal kruskal;
  const Cost least = dual.value - tree_half(problem, dual.multipliers, kruskal);
  Oracle oracle(problem.conflicts, problem.tree_size(), check_seed, check_memory,
                {.deterministic = true, .planned_workers = 1});
  Budget budget({.work = work});
  const OracleAnswer answer =
      oracle.solve({.costs = dual.multipliers, .cutoff = least, .good_enough = least - 1}, budget);
  return std::ranges::any_of(answer.sets,
                             [&](const StableSet& set) { return total_cost(dual.multipliers, set) < least; });
}

}  // namespace

std::uint64_t Answer::hash() const {
  Hash hash;
  hash.add(bound);
  hash.add(steps);
  hash.add(rest);
  if (solution) hash.add_list(solution->edges);
  if (dual) {
    hash.add_list(dual->multipliers);
    hash.add(dual->value);
  }
  return hash.value();
}

std::string fault_of(const Answer& answer, const Specimen& specimen, Work work) {
  const Problem& problem = specimen.problem;
  if (answer.bound > total_cost(problem.weights, specimen.reference))
    return "its bound is above the weight of a known conflict-free tree";
  if (const auto& found = answer.solution) {
    if (!is_full_stable_set(problem, found->edges))
      return "its solution holds a conflict, or has the wrong number of edges";
    if (found->spanning && !is_spanning_tree(problem.graph, found->edges))
      return "its solution is not a spanning tree";
    if (found->cost != total_cost(problem.weights, found->edges))
      return "its solution has another weight than it says";
    if (answer.bound > found->cost) return "its bound is above the weight of its own solution";
  }
  if (answer.above_mst &&
      answer.bound < BaseFinder(parallel_loop).solve({&problem.graph, problem.tree_size()}, problem.weights))
    return "its bound is below the minimum spanning tree";
  if (answer.dual && is_refuted(*answer.dual, specimen, work))
    return "its bound is above the value of z at its multipliers";
  return {};
}

}  // namespace stabletree::cli
