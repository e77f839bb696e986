// Predicts the speed-up of the branch and bound on more cores than this machine has.
//
// It runs the real search on one core, with the optimum known, and times each node. Then it replays that tree
// on p imaginary cores, best bound first, where every node also holds one lock for the measured time of its
// heap operations, tripled for the cache misses of a shared heap. The root counts as serial. Memory bandwidth
// and the heuristics, which are independent tasks, are left out.
#include <fmt/core.h>

#include <cmath>
#include <iostream>
#include <queue>

#include "core/search/frontier.hpp"
#include "parallel/methods/root.hpp"
#include "stabletree/stabletree.hpp"

namespace stabletree {
namespace {

constexpr double sharing_penalty = 3;

struct Timed {
  Cost bound = 0;
  double seconds = 0;
  double locked = 0;
  std::vector<std::size_t> children{};
};

class Below final : public Goal {
 public:
  explicit Below(Cost threshold) : threshold_(threshold) {}
  Cost threshold() const override { return threshold_; }
  void offer(std::span<const EdgeId> /*solution*/, Cost cost) override { threshold_ = cost - 1; }

 private:
  Cost threshold_;
};

double lap(Budget::Clock::time_point& start) {
  const auto now = Budget::Clock::now();
  return std::chrono::duration<double>(now - std::exchange(start, now)).count();
}

/// Node 0 is the root's linear bound.
std::vector<Timed> time_tree(const Instance& instance, bool trees) {
  Options options;
  options.method = Method::kstab;
  const double optimum = (trees ? solve(instance, options) : bound(instance, options)).dual_value.value();
  auto start = Budget::Clock::now();
  Budget budget;
  Board board(instance, options, budget, false);
  const Problem& problem = board.problem();
  const ConflictMatrix matrix(problem.conflicts);
  const SearchSpace space{&matrix, problem.weights, problem.tree_size(), trees ? &problem.graph : nullptr};
  Below goal((std::llround((optimum - board.scale().total(0)) / board.scale().difference(problem.unit)) - 1) *
             problem.unit);
  Expander expander(0);
  Node origin;
  expander.warm_up(space, origin, goal, budget);

  std::vector<Timed> tree{{0, lap(start), 0, {1}}, {}};
  Frontier frontier(SIZE_MAX);
  Node root = root_node(space);
  root.step = 1;  // with no proof to write, `step` is free to number the nodes
  frontier.push(std::move(root));
  while (!frontier.empty()) {
    const Node node = frontier.pop();
    tree[node.step].locked = lap(start);
    auto& [children, count] = expander.expand(space, origin, node, goal, budget);
    for (std::size_t i = 0; i < count; ++i) {
      tree[node.step].children.push_back(children[i].step = tree.size());
      tree.push_back({children[i].bound});
    }
    tree[node.step].seconds = lap(start);
    for (std::size_t i = 0; i < count; ++i) frontier.push(std::move(children[i]));
    tree[node.step].locked += lap(start);
  }
  return tree;
}

double replay(const std::vector<Timed>& tree, std::size_t cores, double penalty) {
  std::priority_queue<std::pair<Cost, std::size_t>> ready;
  std::priority_queue<std::pair<double, std::size_t>> running;  // both by negated key
  double now = 0;
  double lock_free = 0;
  for (ready.emplace(0, 0); !ready.empty() || !running.empty();) {
    for (; !ready.empty() && running.size() < cores; ready.pop()) {
      const Timed& node = tree[ready.top().second];
      lock_free = std::max(lock_free, now) + penalty * node.locked;
      running.emplace(-(lock_free + node.seconds), ready.top().second);
    }
    now = -running.top().first;
    for (const std::size_t child : tree[running.top().second].children)
      ready.emplace(-tree[child].bound, child);
    running.pop();
  }
  return now;
}

void predict(const Instance& instance, bool trees) {
  const std::vector<Timed> tree = time_tree(instance, trees);
  const double work = replay(tree, 1, 1);
  std::cout << fmt::format("{} nodes, work {:.2f} s, critical path {:.3f} s\n", tree.size() - 1, work,
                           replay(tree, SIZE_MAX, 0));
  for (const std::size_t cores : {2, 8, 64}) {
    const double speed_up = work / replay(tree, cores, sharing_penalty);
    std::cout << fmt::format("{:3} cores: speed-up {:.1f}, efficiency {:.0f}%\n", cores, speed_up,
                             100 * speed_up / static_cast<double>(cores));
  }
}

}  // namespace
}  // namespace stabletree

int main(int argc, char** argv) {
  try {
    const std::string_view mode = argc == 3 ? argv[1] : "";
    if (mode != "solve" && mode != "kstab") throw stabletree::Error("usage: predict_cores solve|kstab FILE");
    stabletree::predict(stabletree::read_instance(argv[2]), mode == "solve");
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
