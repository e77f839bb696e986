#include "tools/benchmark/answer.hpp"

#include "core/dual/dual_point.hpp"
#include "core/weights/scale.hpp"
#include "tests/support/files.hpp"

namespace stabletree::cli {
namespace {

/// A triangle 0-1-2 with the weights 1, 2 and 4, and from it to vertex 3 the weights 8, 16 and 32. The edges
/// of weight 1 and 8 conflict, so the MST weighs 11, the best tree 14, and the cheapest stable set 7.
class BenchmarkAnswer : public testing::Test {
 protected:
  BenchmarkAnswer() {
    const std::vector<Edge> edges{{0, 1, 1}, {1, 2, 2}, {0, 2, 4}, {0, 3, 8}, {1, 3, 16}, {2, 3, 32}};
    specimen_.instance = {"kite", 4, edges, {{0, 3}}};
    specimen_.problem = make_problem(specimen_.instance, Scale(specimen_.instance));
    specimen_.reference = solution({0, 1, 4}).edges;
  }

  Answer::Solution solution(std::initializer_list<std::uint32_t> positions, bool spanning = true) const {
    std::vector<EdgeId> edges;
    for (const std::uint32_t position : positions) edges.push_back(EdgeId{position});
    return {edges, total_cost(specimen_.problem.weights, edges), spanning};
  }
  Cost cost(std::initializer_list<std::uint32_t> positions) const { return solution(positions).cost; }
  std::string fault(const Answer& answer) const { return fault_of(answer, specimen_, unlimited_work); }

  Specimen specimen_{{2, 1, 0, 0, Family::planted}, serial_loop};
};

TEST_F(BenchmarkAnswer, ABoundMayNotPassAKnownTree) {
  EXPECT_EQ(fault({.bound = cost({0, 1, 4})}), "");
  EXPECT_TRUE(test::contains(fault({.bound = cost({0, 1, 4}) + 1}), "a known conflict-free tree"));
  const Answer::Solution best = solution({1, 2, 3});
  EXPECT_EQ(fault({.bound = best.cost, .solution = best}), "");
  EXPECT_TRUE(test::contains(fault({.bound = best.cost + 1, .solution = best}), "its own solution"));
}

TEST_F(BenchmarkAnswer, ASolutionIsVerified) {
  for (const auto& wrong : {solution({0, 1, 3}), solution({1, 2}), solution({1, 1, 2}, false),
                            Answer::Solution{{EdgeId{1}, EdgeId{2}, EdgeId{6}}, 0, false}})
    EXPECT_TRUE(test::contains(fault({.solution = wrong}), "holds a conflict, or has the wrong number"));
  EXPECT_EQ(fault({.solution = solution({0, 1, 2}, false)}), "");
  EXPECT_TRUE(test::contains(fault({.solution = solution({0, 1, 2})}), "not a spanning tree"));
  Answer::Solution light = solution({1, 2, 3});
  --light.cost;
  EXPECT_TRUE(test::contains(fault({.solution = light}), "another weight"));
}

TEST_F(BenchmarkAnswer, ABoundThatShouldPassTheMstMust) {
  EXPECT_EQ(fault({.bound = cost({0, 1, 3}), .above_mst = true}), "");
  EXPECT_TRUE(test::contains(fault({.bound = cost({0, 1, 3}) - 1, .above_mst = true}), "below the minimum"));
}

TEST_F(BenchmarkAnswer, ZIsEvaluatedAgain) {
  std::vector<Cost> halves = specimen_.problem.weights;
  for (Cost& weight : halves) weight /= 2;
  const Cost z = (cost({0, 1, 3}) + cost({0, 1, 2})) / 2;
  EXPECT_EQ(fault({.dual = Answer::DualValue{halves, z}}), "");
  EXPECT_TRUE(test::contains(fault({.dual = Answer::DualValue{halves, z + 1}}), "the value of z"));
}

TEST_F(BenchmarkAnswer, ItsHashCoversEveryResult) {
  const Answer answer{1, 2, solution({1, 2, 3}), Answer::DualValue{{3, 4}, 5}, false, 6};
  std::vector<Answer> others(6, answer);
  ++others[0].bound;
  ++others[1].steps;
  others[2].solution = solution({0, 1, 4});
  ++others[3].dual->multipliers[1];
  ++others[4].dual->value;
  ++others[5].rest;
  for (const Answer& other : others) EXPECT_NE(other.hash(), answer.hash());
}

}  // namespace
}  // namespace stabletree::cli
