#include "tools/benchmark/record_text.hpp"

#include <fmt/format.h>

namespace stabletree::cli {
namespace {

Table score_table(const BenchmarkRecord& record) {
  Table table{{"threads", true, {}}, {"score", true, {}}, {"speed-up", true, {}}, {"efficiency", true, {}}};
  for (const Score& score : record.scores) {
    const double speed_up = record.speed_up(score);
    add_row(table, {std::to_string(score.threads), fmt::format("{:.0f}", score.score),
                    fmt::format("{:.2f}", speed_up), fmt::format("{:.0f}%", 100 * speed_up / score.threads)});
  }
  return table;
}

}  // namespace

std::string machine_text(const Machine& machine) {
  return fmt::format("{}, {} core{}, {}", machine.cpu, machine.cores, machine.cores == 1 ? "" : "s",
                     machine.simd);
}

Table timing_table(const BenchmarkRecord& record) {
  Table table{{"workload", false, {}},   {"threads", true, {}},  {"seconds", true, {}},
              {"work per ms", true, {}}, {"speed-up", true, {}}, {"efficiency", true, {}},
              {"signature", false, {}}};
  for (const Timing& timing : record.timings) {
    const double speed_up = record.speed_up(timing);
    add_row(table, {timing.name, std::to_string(timing.threads), fmt::format("{:.4f}", timing.seconds),
                    fmt::format("{:.0f}", timing.throughput()), fmt::format("{:.2f}", speed_up),
                    fmt::format("{:.0f}%", 100 * speed_up / timing.threads), timing.signature});
  }
  return table;
}

std::string benchmark_text(const BenchmarkRecord& record) {
  return fmt::format("machine    {}\nversion    {}\nsignature  {}\n\n{}\n{}", machine_text(record.machine),
                     record.version, record.signature(), markdown_table(timing_table(record)),
                     markdown_table(score_table(record)));
}

}  // namespace stabletree::cli
