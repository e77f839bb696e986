#include "core/checkpoint/reader.hpp"
#include "core/checkpoint/writer.hpp"
#include "parallel/strategy/methods.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

EdgeSet edges(std::initializer_list<std::uint32_t> numbers) {
  EdgeSet set;
  for (const std::uint32_t number : numbers) set.push_back(EdgeId{number});
  return set;
}

Node node(std::initializer_list<std::uint32_t> free, std::initializer_list<std::uint32_t> chosen) {
  Node made;
  made.bound = 7;
  made.edges.resize(2 * bits::block_words);
  for (const EdgeId edge : edges(free)) bits::insert(made.edges, edge);
  for (const EdgeId edge : edges(chosen)) bits::insert(std::span(made.edges).last(bits::block_words), edge);
  return made;
}

// K4 with a pendant edge, 6. The reduction fixes that in and edge 5 out, and adds the conflict {2, 4}.
class Format : public testing::Test {
 protected:
  Format() {
    std::vector fixings(7, Fixing::free);
    fixings[5] = Fixing::out;
    fixings[6] = Fixing::in;
    reduction_ = reduce(problem_, fixings, std::vector<Conflict>{{2, 4}});
  }

  std::string bytes() const {
    std::string file;
    const OpenNodes search{&reduction_, [&](const NodeVisitor& visit) {
                             for (const Node& open : nodes_) visit(open);
                           }};
    write_checkpoint([&](std::string_view piece) { file += piece; }, problem_, identity_, findings_, &search);
    return file;
  }

  Checkpoint read(std::string_view file) const {
    return read_checkpoint(memory_source("saved", file), problem_, identity_);
  }

  std::string refusal(std::string_view file) const {
    return error_of([&] { read(file); });
  }

  const Problem problem_ = problem_of(
      {"k4", 5, {{0, 1, 1}, {1, 2, 2}, {0, 2, 3}, {2, 3, 4}, {0, 3, 5}, {1, 3, 6}, {3, 4, 7}}, {{0, 3}}});
  RunIdentity identity_{42, std::nullopt, true, method_name};
  Findings findings_{5, edges({0, 1, 4, 6}), {1, -2, 3, -4, 5, -6, 7}, 4, {edges({0, 1, 2, 6})}};
  Reduction reduction_;
  std::vector<Node> nodes_{node({1, 2, 4}, {0}), node({1, 2, 3, 4}, {})};
};

TEST_F(Format, KeepsEverythingButWarmStarts) {
  nodes_[0].warm = {1, 2, 3};
  for (int i = 0; i < 10'000; ++i) nodes_.push_back(nodes_[i]);  // many blocks
  const auto [findings, search] = read(bytes());
  EXPECT_EQ(findings.bound, findings_.bound);
  EXPECT_EQ(findings.tree, findings_.tree);
  EXPECT_EQ(findings.multipliers, findings_.multipliers);
  EXPECT_EQ(findings.multipliers_value, findings_.multipliers_value);
  EXPECT_EQ(findings.pool, findings_.pool);
  ASSERT_TRUE(search && search->reduction);
  EXPECT_EQ(search->reduction->source, reduction_.source);
  EXPECT_EQ(search->reduction->forced, reduction_.forced);
  EXPECT_EQ(search->reduction->offset, reduction_.offset);
  EXPECT_EQ(search->reduction->problem.conflicts.conflict_count(), 2);
  EXPECT_TRUE(search->reduction->problem.conflicts.adjacent(EdgeId{2}, EdgeId{4}));
  ASSERT_EQ(search->nodes->size(), nodes_.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    ASSERT_EQ(search->nodes->at(i).bound, nodes_[i].bound);
    ASSERT_EQ(search->nodes->at(i).edges, nodes_[i].edges);
    ASSERT_TRUE(search->nodes->at(i).warm.empty());
  }
}

TEST_F(Format, RefusesEveryFlippedBitAndEveryOtherLength) {
  const std::string file = bytes();
  for (std::size_t bit = 0; bit < 8 * file.size(); ++bit) {
    std::string damaged = file;
    damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ (1 << bit % 8));
    ASSERT_TRUE(contains(refusal(damaged), "saved: cannot resume: ")) << bit;
  }
  for (std::size_t length = 0; length < file.size(); ++length)
    ASSERT_TRUE(contains(refusal(file.substr(0, length)), "saved: cannot resume: ")) << length;
  EXPECT_TRUE(contains(refusal(file + '\0'), "goes on after its end"));
}

TEST_F(Format, RefusesAnotherRun) {
  std::string file = bytes();
  identity_.presolve = false;
  EXPECT_TRUE(contains(refusal(file), "written with presolve"));
  identity_.method = Method::cuts;
  EXPECT_TRUE(contains(refusal(file), "written by solve, not by cuts"));
  identity_.fingerprint = 43;
  EXPECT_TRUE(contains(refusal(file), "another instance"));
  file[checkpoint_format::magic.size()] = 99;
  EXPECT_TRUE(contains(refusal(file), "version 99"));
}

TEST_F(Format, RefusesImpossibleNodesUnderAGoodChecksum) {
  for (const auto& [bad, fault] :
       std::vector<std::pair<Node, std::string>>{{node({}, {0, 3}), "conflicts with a chosen one"},
                                                 {node({}, {2, 4}), "conflicts with a chosen one"},
                                                 {node({3}, {0}), "conflicts with a chosen one"},
                                                 {node({}, {0, 1, 2}), "close a cycle"},
                                                 {node({1}, {1}), "both free and chosen"},
                                                 {node({5}, {}), "unknown edge"},
                                                 {node({}, {63}), "unknown edge"}}) {
    nodes_ = {bad};
    EXPECT_TRUE(contains(refusal(bytes()), fault));
  }
}

TEST_F(Format, RefusesImpossibleFindingsAndReductionsUnderAGoodChecksum) {
  reduction_.forced = edges({0, 1, 2});
  EXPECT_TRUE(contains(refusal(bytes()), "fixed in close a cycle"));
  reduction_.forced = edges({0, 3});
  EXPECT_TRUE(contains(refusal(bytes()), "fixed in conflict"));
  reduction_.forced = edges({0});
  EXPECT_TRUE(contains(refusal(bytes()), "a free edge is ruled out"));
  findings_.pool = {edges({0, 1, 2, 7})};
  EXPECT_TRUE(contains(refusal(bytes()), "unknown edge"));
  findings_.bound = total_cost(problem_.weights, *findings_.tree) + 1;
  EXPECT_TRUE(contains(refusal(bytes()), "bound is above its tree"));
  findings_.tree = edges({0, 1, 2, 6});
  EXPECT_TRUE(contains(refusal(bytes()), "not a spanning tree"));
  findings_.tree = edges({0, 1, 3, 6});
  EXPECT_TRUE(contains(refusal(bytes()), "holds a conflict"));
}

}  // namespace
}  // namespace stabletree::test
