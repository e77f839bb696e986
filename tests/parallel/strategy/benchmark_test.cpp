// The exact values that the public benchmark's reference.csv lists.
#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <sstream>

#include "stabletree/stabletree.hpp"
#include "tests/support/tiny.hpp"

namespace stabletree::test {
namespace {

using Record = std::map<std::string, std::string>;

std::vector<Record> read_reference(const std::filesystem::path& path) {
  std::ifstream file(path);
  std::vector<Record> records;
  std::string header;
  std::getline(file, header);
  for (std::string line; std::getline(file, line);) {
    std::istringstream names(header);
    std::istringstream values(line);
    Record& record = records.emplace_back();
    for (std::string name; std::getline(names, name, ',');) std::getline(values, record[name], ',');
  }
  return records;
}

Instance read_named(const std::filesystem::path& folder, const std::string& name) {
  return read_instance(folder / (name[0] == 'z' ? "zhang/" + name + ".gcc" : "carrabs/" + name + ".cms"));
}

void expect_column(Method method, const std::string& column, StepRule step = StepRule::midpoint) {
  const auto folder = benchmark_folder();
  if (!folder) GTEST_SKIP() << "tools/get-benchmark fetches the public benchmark";
  std::size_t checked = 0;
  for (Record& record : read_reference(*folder / "reference.csv")) {
    if (record[column].empty()) continue;
    const std::string& name = record["instance"];
    Options options;
    options.method = method;
    options.step = step;
    const Result result = bound(read_named(*folder, name), options);
    const double expected = std::stod(record[column]);
    EXPECT_EQ(result.stop, Stop::converged) << name;
    EXPECT_LE(result.dual_value.value_or(1e9), expected + 1e-3) << name;
    EXPECT_GE(result.dual_value.value_or(0), expected - 1e-3 - 1e-5 * expected) << name;
    ++checked;
  }
  EXPECT_GT(checked, 0U);
}

TEST(PublicBenchmark, SolveClosesWhatIsListedAsClosed) {
  const auto folder = benchmark_folder();
  if (!folder) GTEST_SKIP() << "tools/get-benchmark fetches the public benchmark";
  std::size_t checked = 0;
  for (Record& record : read_reference(*folder / "reference.csv")) {
    if (record["status"] == "open" || (sanitized && std::stoi(record["edges"]) > 120)) continue;
    const bool feasible = record["status"] == "optimal";
    const Result result = solve(read_named(*folder, record["instance"]));
    EXPECT_EQ(result.status, feasible ? Status::optimal : Status::infeasible) << record["instance"];
    EXPECT_EQ(result.upper_bound, feasible ? std::optional(std::stod(record["listed_upper"])) : std::nullopt)
        << record["instance"];
    ++checked;
  }
  EXPECT_GT(checked, 0U);
}

TEST(PublicBenchmark, Kstab) { expect_column(Method::kstab, "kstab"); }
TEST(PublicBenchmark, Lp) { expect_column(Method::lp, "lp"); }
TEST(PublicBenchmark, Zeta) { expect_column(Method::decomposition, "zeta"); }
TEST(PublicBenchmark, ZetaByJointSteps) { expect_column(Method::ascent, "zeta", StepRule::joint); }

}  // namespace
}  // namespace stabletree::test
