#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "core/support/loop.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

enum class Family {
  random,     ///< Any two edges may conflict, so there may be no conflict-free tree.
  planted,    ///< No two edges of a hidden spanning tree conflict.
  angles,     ///< Edges between random points weigh their length, and conflict if they meet too sharply.
  crossings,  ///< Such edges weigh 1 to 4 times their length, and conflict if they cross.
};

/// In the order of the enumerators.
inline constexpr std::array<std::string_view, 4> family_names{"random", "planted", "angles", "crossings"};

inline constexpr unsigned usual_angle = 100;
inline constexpr unsigned straight_angle = 180;

struct Recipe {
  std::uint32_t vertices = 0;
  /// Only the families on points do without these two. For them, `conflicts` is an upper limit: it keeps the
  /// sharpest pairs, or a random choice of the crossings.
  std::optional<std::uint32_t> edges{};
  std::optional<std::uint32_t> conflicts{};
  std::uint64_t seed = 0;
  Family family = Family::random;
  std::optional<unsigned> angle{};  ///< Degrees. Unset: the usual angle, or any if `conflicts` is set.
};

struct Generated {
  Instance instance;
  std::vector<std::uint32_t> tree;  ///< The spanning tree that it was built on; conflict-free if planted.
};

/// A simple connected graph with its edges in random order. `random` and `planted` take a uniformly random
/// spanning tree plus uniformly random other edges, weights uniform on 1..1000, and conflicts uniform over
/// the pairs that the family allows. The others join random points to their nearest neighbours. A recipe
/// gives the same instance on every platform, in time about linear in its size. Throws `Error` on an
/// impossible recipe.
Generated generate(const Recipe& recipe, const Loop& loop = serial_loop);

}  // namespace stabletree
