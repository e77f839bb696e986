#pragma once

#include "core/search/expander.hpp"
#include "core/support/lender.hpp"
#include "parallel/machine/platform.hpp"

namespace stabletree {

/// The scratch memory of searches. An expander keeps nothing that affects the next job, so any job may have
/// any.
class Workspaces : public Lender<Expander> {
 public:
  explicit Workspaces(Platform given)
      : Lender([simd = given.simd] { return std::make_unique<Expander>(0, simd); }),
        platform(std::move(given)) {}

  /// See `Expander::warm_up`.
  void warm_up(const SearchSpace& space, Node& origin, Goal& goal, std::uint64_t seed, Budget& budget) {
    const Lease expander = lease();
    expander->experience.random = Random(seed);
    expander->warm_up(space, origin, goal, budget);
  }

  const Platform platform;
};

}  // namespace stabletree
