#include "tools/benchmark/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

#include "core/io/bytes/hash.hpp"

namespace stabletree::cli {

std::string BenchmarkRecord::signature() const {
  std::set<std::tuple<std::string, std::string, std::uint64_t>> workloads;
  for (const Timing& timing : timings) workloads.emplace(timing.name, timing.signature, timing.work);
  Hash hash;
  for (const auto& [name, signature, work] : workloads) {
    // The sign of a plain char depends on the processor.
    for (const std::string& text : {name, signature})
      hash.add_list(std::vector<unsigned char>(text.begin(), text.end()));
    hash.add(work);
  }
  return signature_text(hash.value());
}

double BenchmarkRecord::speed_up(const Timing& timing) const {
  const Timing& first = *std::ranges::find(timings, timing.name, &Timing::name);
  return first.threads * first.seconds / timing.seconds;
}

double BenchmarkRecord::speed_up(const Score& score) const {
  return scores.front().threads * score.score / scores.front().score;
}

std::vector<Score> scores_of(std::span<const Timing> timings) {
  std::map<unsigned, std::vector<double>> logarithms;
  for (const Timing& timing : timings) logarithms[timing.threads].push_back(std::log(timing.throughput()));
  std::vector<Score> scores;
  scores.reserve(logarithms.size());
  for (const auto& [threads, terms] : logarithms) {
    const double sum = std::accumulate(terms.begin(), terms.end(), 0.0);
    scores.push_back({threads, std::exp(sum / static_cast<double>(terms.size()))});
  }
  return scores;
}

BenchmarkRecord pooled(std::span<const BenchmarkRecord> records) {
  std::map<std::string, std::size_t> places;  // of the workloads, in the order in which they came
  std::map<std::pair<std::size_t, unsigned>, std::vector<const Timing*>> timings;
  std::map<unsigned, std::vector<double>> scores;
  for (const BenchmarkRecord& record : records) {
    for (const Timing& timing : record.timings)
      timings[{places.emplace(timing.name, places.size()).first->second, timing.threads}].push_back(&timing);
    for (const Score& score : record.scores) scores[score.threads].push_back(score.score);
  }
  BenchmarkRecord pool{records.front().machine, records.front().version, {}, {}};
  for (const auto& [key, repeats] : timings) {
    Timing& timing = pool.timings.emplace_back(*repeats.front());
    std::vector<double> seconds;
    timing.repeats = 0;
    for (const Timing* repeat : repeats) {
      seconds.push_back(repeat->seconds);
      timing.repeats += repeat->repeats;
    }
    timing.seconds = median_of(std::move(seconds));
  }
  for (const auto& [threads, values] : scores) pool.scores.push_back({threads, median_of(values)});
  return pool;
}

std::string signature_text(std::uint64_t signature) { return fmt::format("{:016x}", signature); }

double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

}  // namespace stabletree::cli
