// Rank 0's side of a search that several processes share.
//
// At a meeting every rank is at rest and no node is under way, so the least bound that any rank reports
// holds for every tree within the threshold. A follower prunes only by trees that its report hands over.
#pragma once

#include "core/checkpoint/writer.hpp"
#include "parallel/cluster/transport.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree {

class Leader {
 public:
  /// Makes the followers drop any earlier search. `own` holds every open node, and must not raise the bound.
  /// `origin` is their warm start for cold nodes; if it is empty they make their own.
  Leader(Transport& transport, TreeSearch& own, const Node& origin);

  /// Spends about `work` here, with meetings as needed. The followers search on after it returns.
  void advance(Work work, Budget& budget);

  /// Brings all ranks to rest, and posts their trees and the job's bound.
  void pause(Budget& budget);

  /// The job's bound at the last meeting.
  Cost bound() const { return bound_; }

  /// The followers' nodes, cold. Only while they are at rest.
  void for_each_remote_node(const NodeVisitor& visit);

  /// Rebalances, and lets the followers go on.
  void resume();

 private:
  void send_to_all(const std::string& message);

  Transport& transport_;
  TreeSearch& own_;
  std::vector<std::vector<Cost>> bounds_;  // by rank, from the last meeting
  Cost bound_ = 0;
};

/// `solve` on rank 0, while every other rank is in `follow`.
Result solve_as_leader(const Instance& instance, const Options& options, Transport& transport);

/// Ends every `follow`. Rank 0 must call it once, however its own work ended.
void dismiss_followers(Transport& transport);

}  // namespace stabletree
