// Rank 0's side of a search that several processes share.
//
// At a meeting the followers are at rest and no node is between two ranks, so the least bound that any rank
// reports holds for every tree within the threshold. Rank 0 searches on: its bound can only have risen since
// it was read. A follower prunes only by trees that its report hands over.
#pragma once

#include <mutex>

#include "core/checkpoint/writer.hpp"
#include "parallel/cluster/protocol.hpp"
#include "parallel/search/tree_search.hpp"

namespace stabletree {

/// The way to the followers. A meeting of a search that was given up may still hold it.
struct Cluster {
  explicit Cluster(Transport& given) : transport(given) {}

  Transport& transport;
  std::mutex mutex;
};

class Leader {
 public:
  /// `own` holds every open node, and must not raise the bound. The followers' work is charged to `budget`.
  /// At the first meeting they drop any earlier search.
  Leader(Cluster& cluster, TreeSearch& own, Budget& budget);

  /// A meeting as a job, if one is due. `idle` says that this rank has no node for a free worker.
  std::optional<Job> meeting(bool idle);
  bool in_meeting() const { return in_meeting_; }

  /// The job's bound at the last meeting.
  Cost bound() const { return bound_; }

  /// For a checkpoint, in the coordinator's turn or after it: brings the followers to rest until the next
  /// meeting, and posts their trees and the job's bound. No meeting may be running.
  void pause();

  /// The followers' nodes, cold. Only while they are at rest.
  void for_each_remote_node(const NodeVisitor& visit) const;

 private:
  void prepare();
  void gather();
  void rebalance();
  void absorb();
  void send_to_all(const std::string& message);

  Cluster& cluster_;
  Transport& transport_;
  TreeSearch& own_;
  Budget& budget_;
  Cost bound_ = 0;
  bool begun_ = false;
  bool in_meeting_ = false;
  const Budget::Clock::time_point started_at_ = Budget::Clock::now();
  Budget::Clock::time_point met_at_{};

  // Of the last meeting. They stay here, so that `pause` finds them if that was never committed.
  Cost threshold_ = infinite_cost;
  Cost own_bound_ = 0;
  std::vector<Report> reports_;  // by rank
  std::vector<Node> in_hand_;    // the nodes that this rank can spare, and then those that it has received
  std::uint64_t sent_ = 0;
};

/// `solve` on rank 0, while every other rank is in `follow`.
Result solve_as_leader(const Instance& instance, const Options& options, Transport& transport);

/// Ends every `follow`. Rank 0 must call it once, however its own work ended.
void dismiss_followers(Transport& transport);

}  // namespace stabletree
