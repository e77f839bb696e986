#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/presolve/restrictions.hpp"
#include "core/weights/scale.hpp"

namespace stabletree {

/// The problem of an instance, or of an independent part of one.
struct Subject {
  std::shared_ptr<const Scale> scale;
  Problem problem;
  Loop loop;
  std::vector<EdgeId> source{};  ///< Of a part: its edges in the instance. Else empty.
  Cost heaviest = 0;             ///< The cost of the heaviest spanning tree; negative if there is none.

  // Only the problem of an instance has these.
  Restrictions restrictions{};
  std::optional<std::string> clash{};  ///< Why no tree holds the required edges, if that is plain.
  Cost ceiling = infinite_cost;        ///< No tree that costs this much is lighter than the user's cutoff.

  std::vector<EdgeId> in_instance(std::span<const EdgeId> edges) const;
};

/// A λ for every edge, and what it proved.
struct Multipliers {
  /// How the problem for which it did so differs from the subject.
  enum class Scope : std::uint8_t {
    pruned,     ///< Edges were fixed because of a known tree, so on the subject λ may prove far less.
    presolved,  ///< Edges were fixed before any bound.
    whole,
  };

  std::shared_ptr<const std::vector<Cost>> values{};
  Cost value = -infinite_cost;
  Scope scope = Scope::pruned;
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
  /// little more. Without a tree it is a unit more than any spanning tree costs. It is at most the subject's
  /// ceiling, though a heavier tree is still kept, for the heuristics to improve.
  Cost cutoff() const { return std::min(cutoff_, subject_->ceiling); }
  bool closed() const { return rounded_bound() >= cutoff(); }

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

  /// Those with the best value, to go on from. Half of each weight, until some have been offered.
  std::vector<Cost> multipliers() const;
  Cost multipliers_value() const { return strongest_.value; }
  /// Those that are likely to prove the most on the subject itself.
  const Multipliers& portable_multipliers() const { return portable_; }

  /// Stable sets of a tree's size that a method wants its checkpoint to keep.
  std::vector<Edges> pool() const { return pool_ ? *pool_ : std::vector<Edges>(); }
  void keep_pool(std::vector<Edges> pool);

  /// `bound` must be proved for every tree lighter than `cutoff()`.
  void raise_bound(Cost bound) { bound_ = std::max(std::min(bound, cutoff()), bound_); }

  /// Keeps the edges if they are a conflict-free spanning tree lighter than the best, and says so. Until
  /// there is one, it also keeps the spanning tree with the fewest conflicts.
  bool offer_tree(std::span<const EdgeId> edges);

  /// Only the latter, for edges that hold a conflict.
  void offer_nearest(std::span<const EdgeId> edges);

  bool wants_multipliers(Cost value, Multipliers::Scope scope) const;
  void offer_multipliers(const Multipliers& multipliers);

  /// Takes all that is better in a copy of this, which went its own way.
  void merge(const Incumbent& other);

 private:
  struct Tree {
    Edges edges;
    Cost cost;
    Scale::Weight weight;
  };

  bool is_lighter(std::span<const EdgeId> edges, Cost cost) const;

  bool is_more_portable(Cost value, Multipliers::Scope scope) const;

  const Subject* subject_;
  Cost bound_ = 0;
  Cost cutoff_;
  std::shared_ptr<const Tree> tree_;
  std::shared_ptr<const Edges> nearest_;
  std::size_t nearest_conflicts_ = SIZE_MAX;
  Multipliers strongest_;
  Multipliers portable_;
  std::shared_ptr<const std::vector<Edges>> pool_;
  std::uint64_t pools_kept_ = 0;
};

}  // namespace stabletree
