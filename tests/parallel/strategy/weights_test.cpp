// Weights of any scale, offset and number of digits, against enumeration in exact arithmetic.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <boost/multiprecision/cpp_int.hpp>

#include "core/certificate/check/certificate.hpp"
#include "core/io/instance/weights.hpp"
#include "core/support/random.hpp"
#include "stabletree/stabletree.hpp"
#include "tests/support/files.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

using Exact =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
constexpr int finest_exponent = -80;

Exact exactly(const Decimal& number) {
  Exact size = number.digits;
  for (int exponent = finest_exponent; exponent < number.exponent; ++exponent) size *= 10;
  return number.negative ? Exact(-size) : size;
}

double nearest_double(const Exact& value) {
  return std::stod(fmt::format("{}e{}", value.str(), finest_exponent));
}

/// Rescaled and shifted, in one of three spellings, with big Ms of either sign on a few edges.
std::vector<Decimal> reweighted(const Instance& instance, Random& random) {
  const auto power = [&](std::uint32_t choices) { return std::pow(10.0, random.below(choices)); };
  const double factor = (random.below(2) == 0 ? 1 : 1 + random.fraction()) * power(25) / 1e12;
  const double offset = random.below(2) == 0 ? 0 : (random.fraction() - 0.5) * factor * power(15);
  const double big = factor * 1e6 * power(30);
  const std::uint32_t big_share = random.below(4);
  const std::uint32_t style = random.below(3);
  std::vector<Decimal> weights;
  for (const Edge& edge : instance.edges) {
    double weight = static_cast<double>(edge.weight) * factor + offset;
    if (random.below(10) < big_share) weight += big * (random.below(2) == 0 ? 1 : random.below(5) - 2.0);
    weights.push_back(parse_decimal(style == 0   ? fmt::format("{}", weight)
                                    : style == 1 ? fmt::format("{:.18e}", weight)
                                                 : fmt::format("{:.12g}", weight))
                          .value());
  }
  return weights;
}

TEST(Weights, ReweightedTinyInstancesAreSolvedAndCertifiedExactly) {
  const Scratch scratch;
  constexpr std::array methods{Method::automatic, Method::mst,    Method::kstab,         Method::lp,
                               Method::cuts,      Method::ascent, Method::decomposition, Method::sdp};
  for (std::uint64_t seed = 0; seed < (sanitized ? 100 : 600); ++seed) {
    SCOPED_TRACE(seed);
    Instance instance = tiny_instance(seed);
    const auto trees = all_stable_trees(problem_of(instance));
    Random random(seed, 2);
    const std::vector<Decimal> weights = reweighted(instance, random);
    ASSERT_FALSE(assign_weights(instance, [&](std::size_t i) { return weights[i]; }));
    std::vector<Exact> values(weights.size());
    std::ranges::transform(weights, values.begin(), exactly);
    const auto weight_of = [&](const auto& tree) {
      Exact sum = 0;
      for (const auto edge : tree) sum += values[edge];
      return sum;
    };
    std::optional<Exact> optimum;
    for (const EdgeSet& tree : trees) optimum = std::min(weight_of(tree), optimum.value_or(weight_of(tree)));

    Options options;
    options.threads = 1 + seed % 2;
    options.certificate = scratch / "proof";
    options.method = methods[seed % methods.size()];
    for (const bool solving : {true, false}) {
      const Result result = solving ? solve(instance, options) : bound(instance, options);
      const auto verdict = check::check_certificate(instance, file_source(options.certificate));
      EXPECT_EQ(verdict.fault, "");
      EXPECT_EQ(verdict.status, result.status);
      EXPECT_TRUE(!solving || result.status == (optimum ? Status::optimal : Status::infeasible));
      if (!optimum) continue;
      EXPECT_LE(result.lower_bound.value(), nearest_double(*optimum));
      EXPECT_TRUE(result.status != Status::optimal || weight_of(result.tree.value()) == *optimum);
    }
  }
}

Result solve_case(const std::string& name) {
  Options options;
  options.threads = 1;
  options.work_limit = 5'000'000;
  return solve(read_instance(source_folder() / "tests/cases" / (name + ".gcc")), options);
}

TEST(Weights, TheCasesHaveTheirValues) {
  for (const auto& [name, optimum] : {std::pair{"force-edge-1e12", -999999989367.0},
                                      {"penalty-1e9", 3000015311.0},
                                      {"big-m-wipes-decimals", 0.6}}) {
    const Result result = solve_case(name);
    EXPECT_EQ(result.status, Status::optimal) << name;
    EXPECT_EQ(result.lower_bound, optimum) << name;
  }
  for (const char* name : {"float17", "numpy-savetxt"}) {
    const Result result = solve_case(name);
    EXPECT_EQ(result.status, Status::optimal) << name;
    EXPECT_EQ(result.tree, (std::vector<std::uint32_t>{0, 2})) << name;
  }
  EXPECT_EQ(solve_case("lattice-infeasible-full").status, Status::infeasible);
}

TEST(Weights, DigitsThatWereLostLeaveTheResultBoundedWithAReason) {
  Instance instance{"", 2, {{0, 1, 0}}, {}};
  ASSERT_FALSE(assign_weights(
      instance, [](std::size_t) { return parse_decimal("0.12345678901234567890123").value(); }));
  const Result result = solve(instance);
  EXPECT_EQ(result.status, Status::bounded);
  EXPECT_TRUE(contains(result.notes.at(0), "more than 19 significant digits"));
}

TEST(Weights, ATreeThatNoDoubleCanWeighIsAnError) {
  for (const char* weight : {"1.7e308", "-1.7e308"}) {
    Instance instance{"", 3, {{0, 1, 0}, {1, 2, 0}}, {}};
    ASSERT_FALSE(assign_weights(instance, [&](std::size_t) { return parse_decimal(weight).value(); }));
    EXPECT_THROW(solve(instance), Error) << weight;
  }
}

TEST(Infeasibility, HasItsShortReasonAndTheNearestTree) {
  const Result apart = solve_case("disconnected");
  EXPECT_TRUE(contains(apart.notes.at(0), "disconnected: no path joins the vertices 0 and 2"));
  EXPECT_FALSE(apart.nearest);
  const Result bridges = solve({"", 3, {{0, 1, 4}, {1, 2, 5}}, {{0, 1}}});
  EXPECT_TRUE(contains(bridges.notes.at(0), "both are bridges"));
  EXPECT_EQ(bridges.nearest.value().conflicts, 1);
  EXPECT_EQ(bridges.nearest.value().weight, 9);
}

}  // namespace
}  // namespace stabletree::test
