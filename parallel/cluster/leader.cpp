#include "parallel/cluster/leader.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "parallel/cluster/balance.hpp"
#include "parallel/cluster/protocol.hpp"

namespace stabletree {
namespace {

// What a turn counts for at least, so that a round ends even if this rank never has a node.
constexpr Work least_turn = 1'000;

}  // namespace

Leader::Leader(Transport& transport, TreeSearch& own, const Node& origin)
    : transport_(transport), own_(own), bounds_(transport.size()) {
  send_to_all(encode_assignment(own.search().space(), own.run().threshold(), own.run().options()));
  send_to_all(encode_nodes({&origin, 1}, true));
}

void Leader::send_to_all(const std::string& message) {
  for (int rank = 1; rank < transport_.size(); ++rank) transport_.send(rank, message);
}

void Leader::advance(Work work, Budget& budget) {
  const Run& run = own_.run();
  for (Work spent = 0; spent < work && !run.closed() && !budget.poll();) {
    // This also tells the followers of a tree that the heuristics have found, and feeds those that starved.
    pause(budget);
    resume();
    const Cost known = run.threshold();
    const Work allowed = std::min(work - spent, budget.remaining(tbb::this_task_arena::max_concurrency()));
    const Work turn = search_until_mail(own_.search(), transport_, allowed,
                                        [&] { return budget.poll() || run.threshold() < known; });
    budget.poll(turn);
    spent += std::max(turn, least_turn);
  }
}

void Leader::pause(Budget& budget) {
  const Run& run = own_.run();
  send_to_all(message(Topic::pause).put(run.threshold()).take());
  bounds_[leader_rank] = best_bounds(own_.search().frontier(), run.threshold());
  for (int rank = 1; rank < transport_.size(); ++rank) {
    Report report = receive_report(transport_, rank);
    for (const std::vector<EdgeId>& tree : report.trees) run.offer_tree(tree);
    run.board().count("nodes", report.nodes);
    budget.poll(report.work);
    bounds_[rank] = std::move(report.bounds);
  }
  bound_ = run.cutoff();
  for (std::vector<Cost>& bounds : bounds_) {
    bounds.erase(std::ranges::upper_bound(bounds, run.threshold()), bounds.end());
    if (!bounds.empty()) bound_ = std::min(bound_, bounds.front());
  }
  run.raise_bound(bound_);
}

void Leader::for_each_remote_node(const NodeVisitor& visit) {
  for (int rank = 1; rank < transport_.size(); ++rank) {
    for (std::uint64_t listed = 0;;) {
      transport_.send(rank, message(Topic::list).put(listed).take());
      const std::vector<Node> nodes = receive_nodes(transport_, rank);
      if (nodes.empty()) break;
      std::ranges::for_each(nodes, visit);
      listed += nodes.size();
    }
  }
}

void Leader::resume() {
  Frontier& frontier = own_.search().frontier();
  for (const Transfer& transfer : plan_transfers(bounds_)) {
    const auto [from, to, count] = transfer;
    if (to != leader_rank) transport_.send(to, message(Topic::take).put(from).take());
    if (from == leader_rank) {
      transport_.send(to, encode_nodes(deal(frontier, count), true));
    } else {
      transport_.send(from, message(Topic::give).put(transfer).take());
    }
    if (to == leader_rank) {
      for (Node& node : receive_nodes(transport_, from)) frontier.push(std::move(node));
    }
    own_.run().board().count("nodes_sent", count);
  }
  send_to_all(message(Topic::go).put(own_.run().threshold()).take());
}

void dismiss_followers(Transport& transport) {
  for (int rank = 1; rank < transport.size(); ++rank) transport.send(rank, message(Topic::end).take());
  for (int rank = 1; rank < transport.size(); ++rank) {
    while (Letter(transport.receive(rank)).topic() != Topic::goodbye) {
    }
  }
}

}  // namespace stabletree
