#include "core/io/edge_index.hpp"

#include "core/model/cache.hpp"

namespace stabletree {
namespace {

// At a third full, four look-ups in five end in their first slot.
constexpr std::size_t slots_per_edge = 3;

}  // namespace

EdgeIndex::EdgeIndex(const Instance& instance) {
  resize_huge(slots_, slots_per_edge * instance.edges.size() + 1);
  for (std::uint32_t edge = 0; edge < instance.edges.size(); ++edge) {
    if (edge + lookahead < instance.edges.size()) prefetch(ends_in_file(instance, edge + lookahead));
    const EndPair key = sorted(ends_in_file(instance, edge));
    Slot& slot = slots_[probe(key)];
    if (slot.edge == absent) {
      slot = {key, edge};
    } else {
      first_repeat_ = std::min(first_repeat_, edge);
    }
  }
}

}  // namespace stabletree
