#include "core/sat/mending.hpp"

namespace stabletree::sat {
namespace {

// To refute the assumptions can take far longer than to find a tree without some of them.
constexpr Work patience = 500;
constexpr double kept_share = 0.7;

Minor without_held_conflicts(const Problem& problem, Conflict target) {
  Minor minor{problem.graph, problem.conflicts.pairs(), static_cast<VertexId>(problem.tree_size())};
  std::erase_if(minor.conflicts, [&](Conflict pair) { return pair.second < problem.tree_size(); });
  minor.conflicts.push_back(target);
  for (const EdgeId edge : problem.edges()) minor.source.push_back(edge);
  return minor;
}

}  // namespace

Mending::Mending(const Problem& problem, Conflict target)
    : minor_(without_held_conflicts(problem, target)), solver_(minor_, {.costs = problem.weights}) {
  solver_.start_from(std::span(minor_.source).first(problem.tree_size()));
  std::vector others(minor_.source.begin() + problem.tree_size(), minor_.source.end());
  std::ranges::stable_sort(others, std::greater(), [&](EdgeId edge) { return problem.weights[edge]; });
  for (const EdgeId edge : others) barred_.push_back(-chosen(edge));
}

Answer Mending::solve(Budget& budget) {
  for (;;) {
    Budget share(budget, barred_.empty() ? unlimited_work : patience);
    const Answer answer = solver_.solve(share, barred_);
    if (answer == Answer::unknown && !budget.exhausted() && !barred_.empty()) {
      barred_.resize(static_cast<std::size_t>(kept_share * static_cast<double>(barred_.size())));
      continue;
    }
    if (answer != Answer::no_tree) return answer;
    const auto used = [&](Literal literal) { return solver_.clauses().used(literal); };
    auto kept = std::ranges::count_if(barred_, used);
    if (kept == 0) return answer;
    kept /= 2;
    std::erase_if(barred_, [&](Literal literal) { return used(literal) && kept-- <= 0; });
  }
}

}  // namespace stabletree::sat
