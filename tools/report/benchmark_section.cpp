// The results of `bench`: machines side by side, and then each one's workloads.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tools/benchmark/record_text.hpp"
#include "tools/report/html.hpp"
#include "tools/report/page.hpp"
#include "tools/report/scaling.hpp"

namespace stabletree::cli {
namespace {

/// One for each machine, version and signature, in the order in which they came.
std::vector<BenchmarkRecord> pools_of(std::span<const BenchmarkRecord> records) {
  std::vector<std::vector<BenchmarkRecord>> groups;
  for (const BenchmarkRecord& record : records) {
    const auto group = std::ranges::find_if(groups, [&](const std::vector<BenchmarkRecord>& others) {
      const BenchmarkRecord& other = others.front();
      return other.machine == record.machine && other.version == record.version &&
             other.signature() == record.signature();
    });
    (group != groups.end() ? *group : groups.emplace_back()).push_back(record);
  }
  std::vector<BenchmarkRecord> pools;
  pools.reserve(groups.size());
  for (const auto& group : groups) pools.push_back(pooled(group));
  return pools;
}

std::string label_of(const BenchmarkRecord& record) {
  return fmt::format("{}, signature {}", origin_text(record.machine, record.version), record.signature());
}

std::string machines_side_by_side(std::span<const BenchmarkRecord> pools) {
  Table table{{"machine", false, {}}, {"version", false, {}}, {"signature", false, {}}};
  std::vector<std::string> marks;
  std::vector<Curve> scores;
  std::vector<Curve> speed_ups;
  std::set<unsigned> counts;
  for (const BenchmarkRecord& pool : pools) {
    add_row(table, {machine_text(pool.machine), pool.version, pool.signature()});
    marks.push_back(swatch(colour(marks.size())));
    scores.push_back({label_of(pool), {}});
    speed_ups.push_back(scores.back());
    for (const Score& score : pool.scores) {
      counts.insert(score.threads);
      scores.back().points.push_back({static_cast<double>(score.threads), score.score});
      speed_ups.back().points.push_back({static_cast<double>(score.threads), pool.speed_up(score)});
    }
  }
  for (const unsigned threads : counts) {
    TableColumn& column = table.emplace_back(TableColumn{
        fmt::format("{}{}", threads == *counts.begin() ? "score on " : "on ", threads), true, {}});
    for (const BenchmarkRecord& pool : pools) {
      const auto score = std::ranges::find(pool.scores, threads, &Score::threads);
      column.cells.push_back(score != pool.scores.end() ? fmt::format("{:.0f}", score->score) : "-");
    }
  }
  const bool same_work = std::ranges::all_of(
      pools, [&](const BenchmarkRecord& pool) { return pool.signature() == pools.front().signature(); });
  return fmt::format(
      "<div class=\"panels\">\n{}{}</div>\n{}{}",
      threads_figure(scores, "score", "The geometric mean of the throughputs; higher is faster"),
      speed_up_figures(speed_ups), html_table(table, marks),
      same_work ? ""
                : "<p>The signatures differ, so these runs did not all do the same work. "
                  "Scores compare exactly only within one signature.</p>\n");
}

std::string workloads_of(const BenchmarkRecord& pool) {
  std::vector<Curve> throughputs;
  std::vector<Curve> speed_ups;
  std::vector<std::string> marks;
  for (const Timing& timing : pool.timings) {
    if (throughputs.empty() || throughputs.back().name != timing.name) {
      throughputs.push_back({timing.name, {}});
      speed_ups.push_back({timing.name, {}});
    }
    throughputs.back().points.push_back({static_cast<double>(timing.threads), timing.throughput()});
    speed_ups.back().points.push_back({static_cast<double>(timing.threads), pool.speed_up(timing)});
    marks.push_back(swatch(colour(throughputs.size() - 1)));
  }
  return fmt::format("<div class=\"panels\">\n{}{}</div>\n{}",
                     threads_figure(throughputs, "work per ms", "The throughput of each workload"),
                     speed_up_figures(speed_ups), html_table(timing_table(pool), marks));
}

}  // namespace

std::string benchmark_section(std::span<const BenchmarkRecord> records) {
  if (records.empty()) return {};
  const std::vector<BenchmarkRecord> pools = pools_of(records);
  std::string html = "<h2>Benchmark</h2>\n" + machines_side_by_side(pools);
  for (std::size_t i = 0; i < pools.size(); ++i)
    html += folding_section(i, label_of(pools[i]), workloads_of(pools[i]));
  return html;
}

}  // namespace stabletree::cli
