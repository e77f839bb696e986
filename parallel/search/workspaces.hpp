#pragma once

#include <memory>
#include <vector>

#include "core/search/expander.hpp"
#include "core/support/lender.hpp"
#include "parallel/run/platform.hpp"

namespace stabletree {

/// What a task needs to search.
struct Workspace {
  Expander expander;
  std::vector<Node> stack{};   ///< The nodes that this task will do itself.
  std::vector<Node> spares{};  ///< Finished nodes, whose storage the next children reuse.
};

class Workspaces : public Lender<Workspace> {
 public:
  explicit Workspaces(std::uint64_t seed, const Platform& given = {})
      : Lender([seeds = Random(seed), simd = given.simd]() mutable {
          return std::make_unique<Workspace>(Workspace{Expander(seeds.next(), simd)});
        }),
        platform(given) {}

  const Platform platform;
};

}  // namespace stabletree
