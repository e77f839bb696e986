// What the ranks say to each other. Rank 0 leads and the others follow. Every rank searches its own nodes,
// and now and then the leader holds a meeting: all pause and report, some hand nodes to others, and all go
// on. Nodes move only during a meeting, so at the next one each open node is in exactly one rank's report.
#pragma once

#include <functional>
#include <optional>

#include "core/io/bytes/binary.hpp"
#include "core/model/problem.hpp"
#include "parallel/cluster/transport.hpp"
#include "parallel/search/search.hpp"
#include "stabletree/options.hpp"

namespace stabletree {

inline constexpr int leader_rank = 0;

/// The first byte of a message.
enum class Topic : std::uint8_t {
  // From the leader:
  begin,  ///< Drop everything, and be ready to search this problem. Its origin follows as `nodes`.
  pause,  ///< Here is the threshold. Stop searching and report.
  give,   ///< Send this rank so many nodes.
  take,   ///< Receive nodes from this rank.
  list,   ///< Send me cold copies of your nodes, from this one on.
  go,     ///< Here is the threshold. Search.
  end,    ///< Say goodbye and leave.
  // From any rank:
  nodes,
  // From a follower:
  call,  ///< Please hold a meeting: I have no node left, or a better tree.
  report,
  goodbye,
};

inline BinaryWriter message(Topic topic) {
  BinaryWriter out;
  out.put(topic);
  return out;
}

/// A message that has arrived.
class Letter {
 public:
  explicit Letter(std::string bytes) : bytes_(std::move(bytes)) {}
  Letter(const Letter&) = delete;
  Letter& operator=(const Letter&) = delete;

  Topic topic() const { return topic_; }
  BinaryReader& body() { return body_; }

 private:
  const std::string bytes_;
  BinaryReader body_{memory_source("message", bytes_)};
  const Topic topic_ = body_.get<Topic>();
};

/// The next message on this topic. Calls are skipped, since whoever waits is in a meeting already.
std::string await(Transport& transport, int from, Topic topic);

/// The problem to search, and the options that concern a follower.
struct Assignment {
  Problem problem;
  Cost threshold = 0;
  Options options;
  bool zero_half = false;  ///< These two are as in `SearchSpace`.
  std::vector<Cost> ranks{};
};

struct Report {
  std::uint64_t nodes = 0;                 ///< Expanded since the last report,
  Work work = 0;                           ///< the work that took,
  std::vector<std::vector<EdgeId>> trees;  ///< and the trees that may be the best that it found.
  std::vector<Cost> bounds;                ///< See `best_bounds`.
};

std::string encode_assignment(const SearchSpace& space, Cost threshold, const Options& options);
Assignment decode_assignment(BinaryReader& in);

std::string encode_report(const Report& report);
Report receive_report(Transport& transport, int from);

std::string encode_nodes(std::span<const Node> nodes, bool warm);
std::vector<Node> receive_nodes(Transport& transport, int from);

/// Mail waits this long, so that ranks with nothing to do cannot keep the others in meetings.
std::chrono::microseconds undisturbed_time(const Search& search);

}  // namespace stabletree
