// What the steps prove together. A step's value bounds every tree that its parent has and its decision
// allows.
//
// Those within its threshold are in its state. So they cost at least its own bound, and the value of a child
// that decides nothing, and the lesser value of two children that decide one edge both ways. The others cost
// at least the threshold plus one.
#pragma once

#include <deque>
#include <map>

#include "core/certificate/check/state.hpp"

namespace stabletree::check {

class Ledger {
 public:
  struct Entry {
    Wide bound = 0;
    Wide threshold = infinite;
    std::size_t parent = 0;
    Index edge = 0;
    Side side = Side::free;  ///< Free if the step decides nothing.
    bool part = false;       ///< Its value is one term of a sum, which its parent stands for.
  };

  /// For a step with an objective of its own: that is a multiple of `grid` and at most `dearest`, and the
  /// parent's objective is at least `added` more.
  struct Conversion {
    Number grid;
    Wide dearest;
    Wide added;
  };

  /// Returns the entry's position. The first is the root, and each other follows its parent.
  std::size_t add(const Entry& entry) {
    entries_.push_back(entry);
    return entries_.size() - 1;
  }

  void convert(std::size_t position, const Conversion& conversion) { conversions_[position] = conversion; }

  void raise(std::size_t position, Wide bound) {
    entries_[position].bound = std::max(entries_[position].bound, bound);
  }

  /// The entry then proves nothing, and nor does any below it.
  void discard(std::size_t position) { entries_[position].threshold = -infinite; }

  const Entry& operator[](std::size_t position) const { return entries_[position]; }
  std::size_t parent(std::size_t position) const { return entries_[position].parent; }
  std::size_t size() const { return entries_.size(); }

  /// The value of the root.
  Wide fold();
  /// Of any entry, after that.
  Wide value(std::size_t position) const;

 private:
  std::deque<Entry> entries_;
  std::map<std::size_t, Conversion> conversions_;
};

}  // namespace stabletree::check
