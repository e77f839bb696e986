#include "core/sdp/lifting.hpp"

#include <cmath>

namespace stabletree::sdp {
namespace {

// The corner of Y, over the size of the tree. Five times more or less is markedly slower.
constexpr float corner_share = 0.2F;

}  // namespace

Lifting::Lifting(const Problem& problem)
    : graph_(problem.conflicts),
      border_(std::sqrt(1 + corner_share * static_cast<float>(problem.tree_size()))),
      slots_(problem.edge_count(), 0) {}

void Lifting::add(std::span<const EdgeId> edges) {
  if (edges.empty()) return;
  for (const EdgeId edge : edges) {
    slots_[edge] = static_cast<Slot>(order());
    edges_.push_back(edge);
  }
  const bool wider = order() > words_ * word_bits;
  if (wider) {
    words_ = (order() + word_bits - 1) / word_bits;
    conflicts_.assign(words_ * word_bits * words_, 0);
  }
  const auto mark = [&](Slot a, Slot b) {
    conflicts_[a * words_ + b / word_bits] |= Word{1} << (b % word_bits);
  };
  for (const EdgeId edge : wider ? std::span<const EdgeId>(edges_) : edges) {
    for (const EdgeId other : graph_.neighbours(edge)) {
      if (!contains(other)) continue;
      mark(slot(edge), slot(other));
      mark(slot(other), slot(edge));
    }
  }
}

}  // namespace stabletree::sdp
