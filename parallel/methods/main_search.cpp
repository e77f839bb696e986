#include "parallel/methods/main_search.hpp"

namespace stabletree {

MainSearch::Start MainSearch::start_of(const Run& run, const Node& origin) {
  auto saved = run.checkpointer() != nullptr ? run.checkpointer()->take_search() : std::nullopt;
  if (!saved) return {run, origin, std::nullopt};
  // The root may have been reduced further since, and then its warm start is in another numbering.
  return {saved->run, saved->run.reduction() == run.reduction() ? origin : Node(), std::move(saved->nodes)};
}

MainSearch::MainSearch(const Run& run, const Node& origin, Workspaces& workspaces, Budget& budget)
    : MainSearch(start_of(run, origin), workspaces, budget) {}

MainSearch::MainSearch(Start start, Workspaces& workspaces, Budget& budget)
    : own_(start.run, workspaces, start.run.transport() == nullptr, budget, start.origin) {
  if (start.nodes) {
    Frontier& frontier = own_.search().frontier();
    frontier.pop();  // the root
    for (Node& node : *start.nodes) frontier.push(std::move(node));
  }
  if (Transport* transport = start.run.transport()) leader_.emplace(*transport, own_, start.origin);
}

Cost MainSearch::bound(const Run& run) {
  return (leader_ ? leader_->bound() : own_.search().bound()) + run.cutoff() - own_.run().cutoff();
}

void MainSearch::advance(Work work, Budget& budget) {
  const Run& run = own_.run();
  const std::uint64_t before = own_.search().node_count();
  if (leader_) {
    leader_->advance(work, budget);
    leader_->pause(budget);
  } else {
    Budget share(budget, work);
    own_.search().run(share);
  }
  run.board().count("nodes", own_.search().node_count() - before);
  if (run.checkpointer() != nullptr && run.checkpointer()->due() && !budget.poll()) save();
  if (leader_) leader_->resume();
}

void MainSearch::finish(Budget& budget) {
  if (leader_) leader_->pause(budget);
  if (own_.run().checkpointer() != nullptr) save();
}

void MainSearch::save() {
  const Run& run = own_.run();
  if (run.closed()) return;  // the last save needs no nodes
  const auto for_each = [&](const NodeVisitor& visit) {
    const auto visit_if_open = [&](const Node& node) {
      if (node.bound <= run.threshold()) visit(node);
    };
    for (const Node& node : own_.search().frontier().nodes()) visit_if_open(node);
    if (leader_) leader_->for_each_remote_node(visit_if_open);
  };
  run.checkpointer()->save_search({run.reduction(), for_each});
}

}  // namespace stabletree
