#include <gtest/gtest.h>

#include <fmt/format.h>
#include <set>
#include <thread>

#include "core/generate/generator.hpp"
#include "core/io/export/instance_writer.hpp"
#include "core/io/instance/instance_reader.hpp"
#include "core/support/random.hpp"
#include "parallel/run/board.hpp"
#include "tests/support/files.hpp"
#include "tests/support/threads.hpp"

namespace stabletree::test {
namespace {

/// A file of many blocks.
class LongFile : public testing::Test {
 protected:
  LongFile() {
    OutputFile file(scratch_ / "long.cms");
    write_instance(file, instance_, InstanceFormat::cms, parallel_loop);
    file.commit();
    text_ = scratch_.read("long.cms");
  }

  Instance parse() const {
    Instance read;
    on_threads(4, [&] { read = parse_instance(memory_source("f", text_), parallel_loop); });
    return read;
  }

  void replace_line(std::size_t line, std::string_view by) {
    std::size_t start = 0;
    while (--line > 0) start = text_.find('\n', start) + 1;
    text_.replace(start, text_.find('\n', start) - start, by);
  }

  const Instance instance_ = generate({3'000, 30'000, 40'000, 1, Family::planted}).instance;
  Scratch scratch_;
  std::string text_;
};

TEST_F(LongFile, IsReadAsItWasWritten) {
  text_.insert(text_.find('\n', 200'000), "\r\n# a comment\n" + std::string(100'000, '\n') + "\xC2\xA0");
  const Instance read = parse();
  EXPECT_TRUE(read.edges == instance_.edges && read.conflicts == instance_.conflicts);
}

TEST_F(LongFile, ItsFirstFaultIsReportedWithItsLine) {
  for (const std::size_t line : {110'003, 70'000, 30'004, 30'003, 17'000, 4}) {
    replace_line(line, "1 x 2");
    EXPECT_TRUE(contains(error_of([&] { parse(); }), fmt::format("f:{}: expected a vertex", line)));
  }
}

TEST_F(LongFile, ARepeatedEdgeIsReportedAtItsSecondLine) {
  const Edge& edge = instance_.edges[6];
  for (const std::size_t line : {29'000, 20'000}) replace_line(line, fmt::format("{} {} 1", edge.v, edge.u));
  EXPECT_TRUE(contains(error_of([&] { parse(); }),
                       fmt::format("f:20000: the edge {} {} is repeated from line 10", edge.v, edge.u)));
}

TEST(SetUp, StopsOnRequestOnceItHasHadItsTime) {
  const Instance instance = generate({30, 60, 100, 1, Family::planted}).instance;
  const Options options;
  Budget budget({.interrupted = [] {
    std::this_thread::sleep_for(std::chrono::milliseconds(60));
    return true;
  }});
  EXPECT_THROW(Board(instance, options, budget, false), CutShort);
}

TEST(ConflictLists, AreSortedAndDistinctHoweverTheyWereGiven) {
  Random random(1);
  std::vector<Conflict> conflicts(200'000);
  std::vector<std::set<EdgeId>> expected(3'000);
  for (auto& [a, b] : conflicts) {
    a = random.below(3'000);
    b = random.below(3'000);
    if (a == b) continue;
    expected[a].insert(EdgeId{b});
    expected[b].insert(EdgeId{a});
  }
  on_threads(4, [&] {
    const ConflictGraph graph(expected.size(), conflicts, parallel_loop);
    for (const EdgeId edge : graph.edges())
      ASSERT_TRUE(std::ranges::equal(graph.neighbours(edge), expected[edge]));
  });
}

}  // namespace

}  // namespace stabletree::test
