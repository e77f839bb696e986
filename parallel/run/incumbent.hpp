#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/weights/scale.hpp"

namespace stabletree {

/// The problem of an instance, or of an independent part of one.
struct Subject {
  std::shared_ptr<const Scale> scale;
  Problem problem;
  Loop loop;
  std::vector<EdgeId> source{};  ///< Of a part: its edges in the instance. Else empty.
  Cost heaviest = 0;             ///< The cost of the heaviest spanning tree.

  std::vector<EdgeId> in_instance(std::span<const EdgeId> edges) const;
};

/// The best bound, tree and multipliers that are known for a problem. It verifies each tree. A copy takes
/// constant time, and is a snapshot that later changes leave alone.
class Incumbent {
 public:
  using Edges = std::vector<EdgeId>;

  /// The subject must outlive every copy.
  explicit Incumbent(const Subject& subject);

  const Subject& subject() const { return *subject_; }

  /// No tree lighter than `cutoff()` costs less than this.
  Cost bound() const { return bound_; }
  Cost rounded_bound() const { return round_up(bound_, subject_->problem.unit); }

  /// A lighter tree than the best costs less. It is the best tree's cost if the scale is exact, and else a
  /// little more. Without a tree it is a unit more than any spanning tree costs.
  Cost cutoff() const { return cutoff_; }
  bool closed() const { return rounded_bound() >= cutoff_; }

  /// Null, and infinite, without a tree.
  const Edges* tree() const { return tree_ ? &tree_->edges : nullptr; }
  Cost tree_cost() const { return tree_ ? tree_->cost : infinite_cost; }
  const Scale::Weight& tree_weight() const { return tree_->weight; }

  /// Whether only trees are left that the costs cannot tell from the best.
  bool tied() const { return rounded_bound() >= tree_cost(); }

  /// For a scale that is not exact.
  bool outweighs_best(std::span<const EdgeId> edges) const;

  /// While there is no tree: the spanning tree with the fewest conflicts, or null.
  const Edges* nearest() const { return nearest_.get(); }
  std::size_t nearest_conflicts() const { return nearest_conflicts_; }

  /// Half of each weight, until some have been offered.
  std::vector<Cost> multipliers() const;
  Cost multipliers_value() const { return multipliers_value_; }

  /// Stable sets of a tree's size that a method wants its checkpoint to keep.
  std::vector<Edges> pool() const { return pool_ ? *pool_ : std::vector<Edges>(); }
  void keep_pool(std::vector<Edges> pool);

  /// `bound` must be proved for every tree lighter than `cutoff()`.
  void raise_bound(Cost bound) { bound_ = std::max(std::min(bound, cutoff_), bound_); }

  /// Keeps the edges if they are a conflict-free spanning tree lighter than the best, and says so. Until
  /// there is one, it also keeps the spanning tree with the fewest conflicts.
  bool offer_tree(std::span<const EdgeId> edges);

  /// Only the latter, for edges that hold a conflict.
  void offer_nearest(std::span<const EdgeId> edges);

  /// Keeps the multipliers with the best proved `value`.
  void offer_multipliers(std::vector<Cost> multipliers, Cost value);

  /// Takes all that is better in a copy of this, which went its own way.
  void merge(const Incumbent& other);

 private:
  struct Tree {
    Edges edges;
    Cost cost;
    Scale::Weight weight;
  };

  bool is_lighter(std::span<const EdgeId> edges, Cost cost) const;

  const Subject* subject_;
  Cost bound_ = 0;
  Cost cutoff_;
  std::shared_ptr<const Tree> tree_;
  std::shared_ptr<const Edges> nearest_;
  std::size_t nearest_conflicts_ = SIZE_MAX;
  std::shared_ptr<const std::vector<Cost>> multipliers_;
  Cost multipliers_value_ = -infinite_cost;
  std::shared_ptr<const std::vector<Edges>> pool_;
  std::uint64_t pools_kept_ = 0;
};

}  // namespace stabletree
