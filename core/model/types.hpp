#pragma once

#include <cstddef>
#include <cstdint>

namespace stabletree {

// Either index subscripts a vector, but neither converts to the other. An edge of G is a vertex of the
// conflict graph H; the code calls it an edge on both sides.
enum EdgeId : std::uint32_t {};
enum VertexId : std::uint32_t {};

inline constexpr EdgeId no_edge{UINT32_MAX};
inline constexpr VertexId no_vertex{UINT32_MAX};

/// A weight, multiplier or bound on the fixed-point grid. Whatever prunes, fixes or is reported is one.
using Cost = std::int64_t;

/// The cost of the impossible. Finite sums stay below half of it, so adding one to it cannot overflow.
inline constexpr Cost infinite_cost = Cost{1} << 62;

constexpr bool is_finite(Cost cost) { return cost < infinite_cost / 2; }

/// The least multiple of `grid` that is at least `cost`.
constexpr Cost round_up(Cost cost, Cost grid) {
  if (!is_finite(cost)) return infinite_cost;
  const Cost rest = cost % grid;
  return rest > 0 ? cost - rest + grid : cost - rest;
}

/// What has been decided about an edge.
enum class Fixing : std::uint8_t { free, in, out };

constexpr Fixing opposite(Fixing side) { return side == Fixing::in ? Fixing::out : Fixing::in; }

struct Decision {
  EdgeId edge;
  Fixing side;
};

/// The indices below a count, for range-based loops.
template <class Id>
class Ids {
 public:
  explicit constexpr Ids(std::size_t count) : position_(static_cast<std::uint32_t>(count)) {}

  constexpr Ids begin() const { return Ids(0); }
  constexpr Ids end() const { return *this; }
  constexpr Id operator*() const { return Id{position_}; }
  constexpr void operator++() { ++position_; }
  constexpr bool operator==(const Ids&) const = default;

 private:
  std::uint32_t position_;
};

}  // namespace stabletree
