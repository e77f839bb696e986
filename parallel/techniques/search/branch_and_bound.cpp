#include "parallel/techniques/search/branch_and_bound.hpp"

namespace stabletree {

BranchAndBound::BranchAndBound(Stage& stage) : stage_(stage), keeper_(stage.plan.links.keeper) {
  stage.search = this;
}

std::optional<Cost> BranchAndBound::proved() const {
  if (!own_) return std::nullopt;
  const Cost own =
      (leader_ ? leader_->bound() : own_->search().bound()) + stage_.run.cutoff() - own_->run().cutoff();
  return std::max(own, stage_.linear->bound);
}

bool BranchAndBound::wants_to_start() const {
  if (starting_ || !stage_.linear || (stage_.tightening && !stage_.handed_cuts) || stage_.may_split ||
      stage_.reduced || (leader_ && leader_->in_meeting()))
    return false;
  if (!own_) return !stage_.search_waits();
  return stage_.semidefinite_root || (stage_.better_cuts && !semidefinite_);
}

Job BranchAndBound::start() {
  starting_ = true;
  const Run run = keeper_ != nullptr ? keeper_->waiting_run().value_or(stage_.run) : stage_.run;
  const bool cuts = stage_.handed_cuts != nullptr;
  stage_.better_cuts = false;
  // The stage may have been reduced further since the checkpoint, and then its warm start is in another
  // numbering.
  Node origin = run.reduction() == stage_.run.reduction()
                    ? (cuts ? stage_.handed_cuts : stage_.linear)->tree_origin
                    : Node();
  const auto draft = std::make_shared<Draft>(run);
  const auto space = std::make_shared<std::unique_ptr<TreeSpace>>();
  const auto prepare = [draft, space, cuts, origin = std::move(origin)](Budget& budget) {
    *space = std::make_unique<TreeSpace>(draft->run(), origin, cuts, budget);
  };
  return draft->job(1, prepare, [this, run, space] {
    auto saved = keeper_ != nullptr ? keeper_->take_search() : std::nullopt;
    if (saved && !saved->parts.empty())
      run.board().note("The checkpoint's parts are dropped, since this run does not split the problem.");
    auto nodes = saved ? std::move(saved->nodes) : std::nullopt;
    if (!nodes) {
      Node root = std::exchange(stage_.semidefinite_root, std::nullopt).value_or(Node());
      root.edges = all_free(run.problem().edge_count());
      root.step = run.proof().trunk();
      nodes.emplace().push_back(std::move(root));
    }
    semidefinite_ = std::ranges::any_of(*nodes, &Node::semidefinite);
    Cluster* const cluster = stage_.plan.links.cluster;
    leader_.reset();
    outside_turn([old = std::move(own_)] {});
    own_ = std::make_shared<TreeSearch>(run, std::move(*space), std::move(*nodes), cluster == nullptr);
    if (cluster != nullptr) leader_.emplace(*cluster, *own_, stage_.life);
    starting_ = false;
  });
}

std::optional<Job> BranchAndBound::next(Work length) {
  if (wants_to_start()) return start();
  if (!own_ || starting_) return std::nullopt;
  if (keeper_ != nullptr && keeper_->due() && !(leader_ && leader_->in_meeting())) save();
  if (auto meeting = leader_ ? leader_->meeting(false) : std::nullopt) return meeting;
  std::optional<Job> job = own_->search().next(std::min(length, short_job));
  if (!job) return leader_ ? leader_->meeting(true) : std::nullopt;
  job->commit = [search = own_, commit = std::move(job->commit)](Work spent) { commit(spent); };
  return job;
}

void BranchAndBound::finish() {
  if (keeper_ != nullptr) return own_ ? save() : void();
  if (leader_ && !stage_.life.fulfilled()) leader_->pause();
}

std::optional<OpenNodes> BranchAndBound::open_nodes() const {
  if (!own_) return std::nullopt;
  const auto for_each = [this](const NodeVisitor& visit) {
    own_->search().for_each_node(visit);
    if (leader_) leader_->for_each_remote_node(visit);
  };
  return OpenNodes{own_->run().reduction(), for_each, own_->run().proof_place()};
}

void BranchAndBound::save() {
  if (leader_) leader_->pause();
  if (!own_->run().closed()) keeper_->save_search(open_nodes().value());  // the last save needs no nodes
}

std::unique_ptr<Technique> start_search(Stage& stage) {
  return stage.plan.solving && stage.route.search ? std::make_unique<BranchAndBound>(stage) : nullptr;
}

}  // namespace stabletree
