#include "parallel/run/incumbent.hpp"

#include <algorithm>

namespace stabletree {

std::vector<EdgeId> Subject::in_instance(std::span<const EdgeId> edges) const {
  std::vector<EdgeId> lifted(edges.begin(), edges.end());
  if (!source.empty())
    std::ranges::transform(edges, lifted.begin(), [&](EdgeId edge) { return source[edge]; });
  return lifted;
}

Incumbent::Incumbent(const Subject& subject)
    : subject_(&subject), cutoff_(std::max<Cost>(subject.heaviest + subject.problem.unit, 0)) {}

bool Incumbent::outweighs_best(std::span<const EdgeId> edges) const {
  const Problem& problem = subject_->problem;
  // Most are far lighter, and to say no is always safe.
  if (total_cost(problem.weights, edges) + Cost{problem.tree_size()} * problem.unit < tree_cost() &&
      !problem.conflicts.is_stable(edges))
    return false;
  return tree_ &&
         !subject_->scale->lighter(subject_->in_instance(edges), subject_->in_instance(tree_->edges));
}

std::vector<Cost> Incumbent::multipliers() const {
  if (strongest_.values) return *strongest_.values;
  std::vector<Cost> halves = subject_->problem.weights;
  for (Cost& weight : halves) weight /= 2;
  return halves;
}

void Incumbent::keep_pool(std::vector<Edges> pool) {
  pool_ = std::make_shared<const std::vector<Edges>>(std::move(pool));
  ++pools_kept_;
}

bool Incumbent::is_lighter(std::span<const EdgeId> edges, Cost cost) const {
  const Scale& scale = *subject_->scale;
  if (cost >= cutoff_) return false;
  if (scale.exact() && cost < bound_)
    throw std::logic_error("stabletree has a defect: a tree is lighter than the lower bound");
  // Among near ties the bound passes trees that were compared exactly, and lost.
  return scale.exact() || (cost >= bound_ && (!tree_ || scale.lighter(subject_->in_instance(edges),
                                                                      subject_->in_instance(tree_->edges))));
}

bool Incumbent::offer_tree(std::span<const EdgeId> edges) {
  const Cost cost = total_cost(subject_->problem.weights, edges);
  if (cost >= cutoff_) return false;
  if (!is_stable_tree(subject_->problem, edges, subject_->loop)) {
    offer_nearest(edges);
    return false;
  }
  if (!is_lighter(edges, cost)) return false;
  const Scale& scale = *subject_->scale;
  const Edges lifted = subject_->in_instance(edges);
  const Cost margin = scale.exact() ? 0 : scale.tie_margin(lifted, subject_->source);
  tree_ = std::make_shared<const Tree>(Tree{{edges.begin(), edges.end()}, cost, scale.weight(lifted)});
  cutoff_ = std::min(cutoff_, cost + margin);
  nearest_.reset();
  return true;
}

void Incumbent::offer_nearest(std::span<const EdgeId> edges) {
  if (tree_) return;
  const std::size_t conflicts = subject_->problem.conflicts.count_within(edges, subject_->loop);
  if (conflicts == 0 || conflicts >= nearest_conflicts_ || !is_spanning_tree(subject_->problem.graph, edges))
    return;
  nearest_ = std::make_shared<const Edges>(edges.begin(), edges.end());
  nearest_conflicts_ = conflicts;
}

bool Incumbent::is_more_portable(Cost value, Multipliers::Scope scope) const {
  const auto rank = [](Cost of, Multipliers::Scope in) {
    return std::pair(in != Multipliers::Scope::pruned, of);
  };
  return rank(value, scope) >= rank(portable_.value, portable_.scope);
}

bool Incumbent::wants_multipliers(Cost value, Multipliers::Scope scope) const {
  return value >= strongest_.value || is_more_portable(value, scope);
}

void Incumbent::offer_multipliers(const Multipliers& multipliers) {
  if (multipliers.value >= strongest_.value) strongest_ = multipliers;
  if (is_more_portable(multipliers.value, multipliers.scope)) portable_ = multipliers;
}

// A tree that is lighter than the better of the two is lighter than both, so both cutoffs and both bounds
// hold for it.
void Incumbent::merge(const Incumbent& other) {
  if (other.tree_ && other.tree_ != tree_ && is_lighter(other.tree_->edges, other.tree_->cost)) {
    tree_ = other.tree_;
    nearest_.reset();
  }
  cutoff_ = std::min(cutoff_, other.cutoff_);
  raise_bound(other.bound_);
  if (!tree_ && other.nearest_conflicts_ < nearest_conflicts_) {
    nearest_ = other.nearest_;
    nearest_conflicts_ = other.nearest_conflicts_;
  }
  offer_multipliers(other.portable_);
  offer_multipliers(other.strongest_);
  if (other.pools_kept_ > pools_kept_) {
    pool_ = other.pool_;
    pools_kept_ = other.pools_kept_;
  }
}

}  // namespace stabletree
