#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/model/problem.hpp"

namespace stabletree::sdp {

/// A row and column of the lifted matrix. Slot 0 stands for the constant 1.
using Slot = std::uint16_t;

using Word = std::uint64_t;
inline constexpr std::size_t word_bits = 64;

/// The edges that have a slot. All others have x = 0. Edges are only ever added, so slots do not move.
class Lifting {
 public:
  explicit Lifting(const Problem& problem);

  void add(std::span<const EdgeId> edges);

  std::size_t order() const { return edges_.size() + 1; }
  std::span<const EdgeId> edges() const { return edges_; }
  EdgeId edge(std::size_t slot) const { return edges_[slot - 1]; }
  Slot slot(EdgeId edge) const { return slots_[edge]; }
  bool contains(EdgeId edge) const { return slots_[edge] != 0; }

  /// A bit for each slot.
  std::span<const Word> conflicts(std::size_t slot) const { return {&conflicts_[slot * words_], words_}; }
  bool conflict(std::size_t a, std::size_t b) const {
    return ((conflicts(a)[b / word_bits] >> (b % word_bits)) & 1U) != 0;
  }

  /// Row and column 0 are stored times this, so that x weighs enough against the many entries of X.
  float border() const { return border_; }

  /// How far a unit force moves x_e, which stands for Y_0e, Y_e0 and Y_ee together.
  float mobility() const { return 1 / (2 * border_ * border_ + 1); }

 private:
  const ConflictGraph& graph_;
  float border_;
  std::vector<EdgeId> edges_;
  std::vector<Slot> slots_;
  std::size_t words_ = 0;
  std::vector<Word> conflicts_;
};

}  // namespace stabletree::sdp
