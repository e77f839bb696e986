#pragma once

#include <algorithm>
#include <cstdint>

#include "core/io/names/key_index.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// An edge's ends as a file writes them, in either order.
struct EndPair {
  std::uint32_t u = 0;
  std::uint32_t v = 0;

  bool operator==(const EndPair&) const = default;
};

inline EndPair ends_in_file(const Instance& instance, std::size_t edge) {
  return {instance.edges[edge].u + instance.first_vertex, instance.edges[edge].v + instance.first_vertex};
}

/// Finds an edge's position from its ends in the file's numbering.
class EdgeIndex {
 public:
  static constexpr std::uint32_t absent = KeyIndex::absent;

  explicit EdgeIndex(const Instance& instance, const Loop& loop = serial_loop)
      : keys_(
            instance.edges.size(), [&](std::size_t i) { return key_of(ends_in_file(instance, i)); }, loop) {}

  /// The first edge with these ends, or `absent`.
  std::uint32_t find(EndPair ends) const { return keys_.find(key_of(ends)); }

  /// Starts the cache miss of a later `find`.
  [[gnu::always_inline]] void prefetch(EndPair ends) const { keys_.prefetch(key_of(ends)); }

  /// The first edge that has the ends of an earlier one, or `absent`.
  std::uint32_t first_repeat() const { return keys_.first_repeat(); }

 private:
  static std::uint64_t key_of(EndPair ends) {
    return std::uint64_t{std::min(ends.u, ends.v)} << 32U | std::max(ends.u, ends.v);
  }

  KeyIndex keys_;
};

}  // namespace stabletree
