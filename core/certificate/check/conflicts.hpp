#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/certificate/check/numbers.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::check {

/// The instance's conflicts, and those implied at one step of the proof.
class Conflicts {
 public:
  /// Names a set of implied conflicts; 0 is none.
  using Version = std::size_t;

  /// An edge's conflict with itself is left out. Parts must share the memory.
  explicit Conflicts(const Instance& instance, bool part = false);

  /// Adds a conflict between two edges to the current version, and returns the version that results.
  Version imply(Index a, Index b);

  void switch_to(Version version);
  Version version() const { return current_; }

  std::span<const Index> neighbours(Index edge) const { return lists_[edge]; }

  bool adjacent(Index a, Index b) const {
    return matrix_.empty() ? std::ranges::binary_search(lists_[a], b) : matrix_[a * lists_.size() + b];
  }

  bool is_clique(std::span<const Index> members) const;

  /// Whether no stable set holds more than `limit` members. False if that is too hard to tell.
  bool rank_is_within(std::span<const Index> members, Index limit) const;

 private:
  struct Implied {
    Index a;
    Index b;
    Version before;
  };

  void set(const Implied& conflict, bool present);

  std::vector<std::vector<Index>> lists_;  // sorted
  std::vector<bool> matrix_;               // the same again, for speed, unless it would be large
  std::vector<Implied> versions_{{}};
  Version current_ = 0;
};

}  // namespace stabletree::check
