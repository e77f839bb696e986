#pragma once

#include <span>
#include <vector>

#include "core/search/frontier.hpp"

namespace stabletree {

struct Transfer {
  int from;
  int to;
  std::uint64_t count;

  bool operator==(const Transfer&) const = default;
};

/// The bounds of the best nodes within the threshold, ascending: a rank's work until the next meetings.
std::vector<Cost> best_bounds(Frontier& frontier, Cost threshold);

/// Evens out the job's best nodes, given each rank's `best_bounds`. While nodes are few that is a balance of
/// load, and once they are many it is one of bounds. A rank takes part in one transfer at most.
std::vector<Transfer> plan_transfers(std::span<const std::vector<Cost>> bounds);

/// Removes every second node from the top, so that giver and taker end with equally good ones.
std::vector<Node> deal(Frontier& frontier, std::size_t count);

}  // namespace stabletree
