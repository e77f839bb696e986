// The ranks are threads here, so that these tests need no MPI and run under the sanitizers.
#include <condition_variable>
#include <deque>
#include <thread>

#include "core/generate/generator.hpp"
#include "core/io/instance/fingerprint.hpp"
#include "parallel/checkpoint/checkpointer.hpp"
#include "parallel/cluster/balance.hpp"
#include "parallel/cluster/follower.hpp"
#include "parallel/cluster/leader.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/searches.hpp"

namespace stabletree::test {
namespace {

struct PostOffice {
  int size;
  std::mutex mutex{};
  std::condition_variable arrival{};
  std::map<std::pair<int, int>, std::deque<std::string>> boxes{};  // by receiver and sender
};

class LocalTransport : public Transport {
 public:
  LocalTransport(PostOffice& office, int rank) : office_(office), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return office_.size; }

  void send(int to, std::string message) override {
    const std::scoped_lock lock(office_.mutex);
    office_.boxes[{to, rank_}].push_back(std::move(message));
    office_.arrival.notify_all();
  }

  std::string receive(int from) override {
    std::unique_lock lock(office_.mutex);
    auto& box = office_.boxes[{rank_, from}];
    office_.arrival.wait(lock, [&] { return !box.empty(); });
    std::string message = std::move(box.front());
    box.pop_front();
    return message;
  }

  bool has_mail() override {
    const std::scoped_lock lock(office_.mutex);
    return std::ranges::any_of(
        office_.boxes, [&](const auto& box) { return box.first.first == rank_ && !box.second.empty(); });
  }

 private:
  PostOffice& office_;
  int rank_;
};

Result solve_on(int ranks, const Instance& instance, const Options& options) {
  PostOffice office{ranks};
  std::vector<std::jthread> followers;
  for (int rank = 1; rank < ranks; ++rank) {
    followers.emplace_back([&office, rank] {
      LocalTransport transport(office, rank);
      follow(transport);
    });
  }
  LocalTransport transport(office, 0);
  const std::unique_ptr<Transport, void (*)(Transport*)> dismissal(
      &transport, [](Transport* leader) { dismiss_followers(*leader); });
  return solve_as_leader(instance, options, transport);
}

TEST(Cluster, AnyNumberOfRanksGivesTheSameAnswer) {
  for (const Family family : {Family::planted, Family::random}) {
    const Instance instance = generate({28, 140, 1200, 1, family}).instance;
    const Result alone = solve(instance);
    for (const int ranks : {2, 5}) {
      Options options;
      options.threads = ranks == 2 ? 2 : 1;
      Result shared = solve_on(ranks, instance, options);
      EXPECT_EQ(shared.status, alone.status);
      EXPECT_EQ(shared.upper_bound, alone.upper_bound);
      EXPECT_GT(shared.counters["nodes_sent"], 0);
    }
  }
}

TEST(Cluster, ACheckpointPassesBetweenAnyNumbersOfRanks) {
  const Instance instance = generate({30, 150, 1250, 1, Family::planted}).instance;
  const Result whole = solve(instance);
  const Scratch scratch;
  Options options;
  options.threads = 1;
  options.checkpoint = scratch / "saved";
  Result last;
  std::uint64_t resumed_nodes = 0;
  for (int piece = 1; last.status != Status::optimal; ++piece) {
    options.work_limit = 15'000 * piece;
    const auto floor = last.dual_value;
    last = solve_on(1 + piece % 3, instance, options);
    ASSERT_GE(last.dual_value, floor);
    ASSERT_LE(last.lower_bound, whole.upper_bound);
    resumed_nodes += last.counters["resumed_nodes"];
  }
  EXPECT_EQ(last.upper_bound, whole.upper_bound);
  EXPECT_GT(resumed_nodes, 0);
}

// `solve` turns to such nodes only on instances too large for a test.
void save_semidefinite_nodes(const Instance& instance, const Options& options) {
  Budget budget;
  Board board(instance, options, budget, true);
  std::optional<CertificateFile> none;
  Checkpointer checkpointer(instance, options, {fingerprint(instance), std::nullopt, false}, board, none);
  const stabletree::Run run(board, options, nullptr);
  TreeSearch own = semidefinite_search(run, 10'000, budget);
  Search& search = own.search();
  coordinate(run.platform(), budget,
             [&] { return search.semidefinite_count() < 3 ? search.next(1) : std::nullopt; });
  checkpointer.save_search({nullptr, [&](const NodeVisitor& visit) { search.for_each_node(visit); }, {}});
}

TEST(Cluster, SemidefiniteNodesPassThroughACheckpointToOtherRanks) {
  const Instance instance = generate({30, 150, 1250, 1, Family::planted}).instance;
  const Scratch scratch;
  Options options;
  options.threads = 1;
  options.presolve = false;
  options.checkpoint = scratch / "saved";
  save_semidefinite_nodes(instance, options);
  Result resumed = solve_on(3, instance, options);
  EXPECT_EQ(resumed.status, Status::optimal);
  EXPECT_EQ(resumed.upper_bound, solve(instance).upper_bound);
  for (const char* counter : {"resumed_nodes", "sdp_nodes", "nodes_sent"})
    EXPECT_GT(resumed.counters[counter], 0) << counter;
}

std::vector<Transfer> plan(const std::vector<std::vector<Cost>>& bounds) { return plan_transfers(bounds); }

TEST(Balance, FeedsTheIdleFromTheRichest) {
  EXPECT_EQ(plan({{1, 2}, {}, {1, 2, 3, 4, 5, 6}, {}}), (std::vector<Transfer>{{2, 3, 3}, {0, 1, 1}}));
  EXPECT_TRUE(plan({{1}, {}}).empty());
  EXPECT_TRUE(plan({{}, {}}).empty());
  EXPECT_TRUE(plan({{1, 2, 3}, {1, 2}}).empty());
}

TEST(Balance, SharesTheBestNodesWhenAllHaveMany) {
  EXPECT_EQ(plan({std::vector<Cost>(2048, 9), std::vector<Cost>(2048, 5)}),
            (std::vector<Transfer>{{1, 0, 1024}}));
}

TEST(Balance, DealsEverySecondNode) {
  Frontier frontier(1 << 20);
  for (Cost bound = 0; bound < 7; ++bound) {
    Node node;
    node.bound = bound;
    frontier.push(node);
  }
  const std::vector<Node> dealt = deal(frontier, 2);
  ASSERT_EQ(dealt.size(), 2);
  EXPECT_EQ(dealt[0].bound, 1);
  EXPECT_EQ(dealt[1].bound, 3);
  EXPECT_EQ(best_bounds(frontier, 5), (std::vector<Cost>{0, 2, 4, 5}));
  EXPECT_EQ(frontier.nodes().size(), 5);
}

}  // namespace
}  // namespace stabletree::test
