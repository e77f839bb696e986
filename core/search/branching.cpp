#include "core/search/branching.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stabletree {
namespace {

// The shape of the score was fitted to node counts on a mix of sparse and dense instances, and is flat
// nearby.
constexpr double least_load = 0.05;
constexpr float learning_rate = 0.2F;

}  // namespace

void Branching::weigh(const LinearProgram& program, std::span<const Pair> pairs) {
  const std::vector<double>& x = program.x;
  load_.assign(x.size(), 0);
  for (const Row& row : program.rows) {
    const double load = std::abs(row.multiplier) * row.traits().branch_load;
    if (load == 0) continue;
    for (const EdgeId edge : program.rows.members(row)) load_[edge] += load;
  }
  const double mass = std::accumulate(x.begin(), x.end(), 1.0);
  const double scale = mass / std::inner_product(x.begin(), x.end(), load_.begin(), 1.0);
  for (double& load : load_) load = load * scale + least_load;

  displaced_.assign(x.size(), 0);
  for (const auto [a, b] : pairs) {
    displaced_[a] += x[b] * load_[b];
    displaced_[b] += x[a] * load_[a];
  }
}

std::span<const EdgeId> Branching::candidates(const Subproblem& subproblem, std::span<const Pair> pairs,
                                              const PseudoCosts& pseudo_costs, std::size_t count) {
  const LinearProgram& program = subproblem.program;
  weigh(program, pairs);
  scores_.resize(program.x.size());
  best_.clear();
  for (const EdgeId edge : program.edges()) {
    const double x = program.x[edge];
    const double in = displaced_[edge] + least_load * (1.01 - x);
    scores_[edge] = x * in * in * in * load_[edge] * load_[edge] * pseudo_costs[subproblem.source[edge]];
    if (best_.size() == count && scores_[edge] <= scores_[best_.back()]) continue;
    if (best_.size() < count) best_.push_back(edge);
    std::size_t place = best_.size() - 1;
    for (; place > 0 && scores_[best_[place - 1]] < scores_[edge]; --place) best_[place] = best_[place - 1];
    best_[place] = edge;
  }
  return best_;
}

void Branching::judge(const Subproblem& subproblem, std::span<const double> merits,
                      std::vector<PseudoCosts::Lesson>& lessons) const {
  const double mean = std::accumulate(merits.begin(), merits.end(), 0.0) / static_cast<double>(merits.size());
  if (!(mean > 0)) return;
  for (std::size_t i = 0; i < merits.size(); ++i)
    lessons.push_back({subproblem.source[best_[i]], static_cast<float>(merits[i] / mean)});
}

void PseudoCosts::learn(std::span<const Lesson> lessons, std::size_t edge_count) {
  if (!lessons.empty()) factors_.resize(edge_count, 1);
  for (const auto [edge, merit] : lessons) factors_[edge] += learning_rate * (merit - factors_[edge]);
}

}  // namespace stabletree
