#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/model/problem.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// The largest size of an exponent in `Instance::exact_weights`.
inline constexpr int most_exponent = 400;

/// Version 1 puts the rounded `Edge::weight` in one tier. Only its checkpoints still ask for it. The plain
/// grid is the same with a step of 1. It is for a user's own multipliers, and no file has it.
enum class GridVersion : std::uint8_t { first = 1, tiered = 2, plain };

/// The map between an instance's weights and the costs of the engine's grid. For ordinary weights
/// cost = (weight - base) / step * unit, where base is the least weight and step the greatest common divisor
/// of the differences. All trees have the same number of edges, so that keeps their order. Other weights are
/// split into tiers (tiers.hpp). Every tree costs a multiple of `unit`.
class Scale {
 public:
  /// A tier as the certificate states it: integers in decimal, in the units of `ExactWeights`.
  struct TierText {
    std::string base;
    std::string step;
    std::int64_t largest_digit;
  };

  /// The instance must outlive this.
  explicit Scale(const Instance& instance, const Loop& loop = serial_loop,
                 GridVersion version = GridVersion::tiered);

  std::vector<TierText> tiers() const;
  Cost unit() const { return unit_; }
  Cost cost(std::size_t edge) const;

  /// Whether the costs order all trees as the weights do. If not, they order all but near ties.
  bool exact() const;

  /// Whether the grid is of the first version, and has left digits out for that reason.
  bool outdated() const { return !tiered_ && !instance_->exact_weights.empty(); }

  /// The least weight of a tree that costs at least this.
  double total(Cost cost) const;

  /// The least multiple of the unit whose `total` is at least this weight, or one that no tree reaches.
  Cost least_cost(double weight) const;

  /// The least and the most that the tree weighs. They differ only if digits of its weights were lost.
  struct Weight {
    double least;
    double most;
    bool certain;
  };
  Weight weight(std::span<const EdgeId> tree) const;

  // These three are for a scale that is not exact, and for trees of any part of the instance.

  bool lighter(std::span<const EdgeId> tree, std::span<const EdgeId> other) const;
  /// A lighter tree costs less than `tree` does plus this. `edges` are those of the part; empty for all.
  Cost tie_margin(std::span<const EdgeId> tree, std::span<const EdgeId> edges) const;
  /// Numbers from 0 that order these edges as their weights do.
  std::vector<Cost> ranks(std::span<const EdgeId> edges) const;

  /// A small difference of costs in the instance's weights.
  double difference(Cost cost) const;

  /// λ in the instance's weights and back. Half of each cost maps to half of each weight.
  std::vector<double> export_multipliers(std::span<const Cost> multipliers,
                                         const Loop& loop = serial_loop) const;
  std::vector<Cost> import_multipliers(std::span<const double> multipliers) const;

 private:
  struct Tiered;

  std::int64_t find_step(const Loop& loop);
  double shift(std::size_t edge) const;

  const Instance* instance_;
  std::int64_t base_ = 0;  // these three are for ordinary weights
  std::int64_t step_ = 0;
  double denominator_ = 1;
  std::shared_ptr<const Tiered> tiered_;  // null for those
  Cost unit_ = 1;
  std::int64_t tree_size_;
};

/// The largest size of a multiplier λ_e for which no sum over `count` edges can overflow.
constexpr Cost multiplier_limit(std::size_t count) {
  return (infinite_cost / 16) / static_cast<Cost>(count + 1);
}

/// Throws `Error` unless the instance keeps the promises of its header.
void validate(const Instance& instance, const Loop& loop = serial_loop);

/// Edge e of the problem is edge e of the instance. One that conflicts with itself becomes a loop.
Problem make_problem(const Instance& instance, const Scale& scale, const Loop& loop = serial_loop);

}  // namespace stabletree
