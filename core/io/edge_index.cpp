#include "core/io/edge_index.hpp"

#include <sys/mman.h>

#include <memory>

namespace stabletree {
namespace {

// At a third full, four look-ups in five end in their first slot.
constexpr std::size_t slots_per_edge = 3;
// About as many cache misses as a core keeps in flight.
constexpr std::size_t lookahead = 16;
constexpr std::size_t huge_page = std::size_t{1} << 21U;

/// With small pages, a look-up in a large table waits longer for its address than for its slot.
void ask_for_huge_pages(void* start, std::size_t bytes) {
  if (std::align(huge_page, huge_page, start, bytes) != nullptr) {
    ::madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
  }
}

}  // namespace

EdgeIndex::EdgeIndex(const Instance& instance) {
  const std::size_t size = slots_per_edge * instance.edges.size() + 1;
  slots_.reserve(size);
  ask_for_huge_pages(slots_.data(), size * sizeof(Slot));
  slots_.resize(size);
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
