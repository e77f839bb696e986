#include "tools/program/output/progress_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "stabletree/stabletree.hpp"
#include "tools/program/output/phases.hpp"
#include "tools/program/output/result_text.hpp"

namespace stabletree::cli {
namespace {

// The pause between rows is a share of the time so far: a short run still shows its course, and a day's log
// stays short.
constexpr double pause_share = 0.25;
constexpr double shortest_pause = 0.1;
constexpr double longest_pause = 30;
// A better tree, or --verbose, is worth a row this many times sooner.
constexpr double urgency = 10;
constexpr unsigned rows_per_heading = 40;

std::string cell(std::optional<double> value) { return value ? fmt::format("{:.10g}", *value) : "-"; }

/// Ten digits that are still a bound: below the value if `side` is -1, and above it if 1.
std::string bound_cell(std::optional<double> value, double side) {
  if (!value) return cell(value);
  const std::string nearest = fmt::format("{:.9e}", *value);
  double shown = 0;
  std::from_chars(nearest.data(), nearest.data() + nearest.size(), shown);
  if (side * shown < side * *value) shown += side * std::pow(10, std::floor(std::log10(std::abs(shown))) - 9);
  return cell(shown);
}

std::optional<double> gap_of(const Progress& progress) {
  if (!progress.dual_value || !progress.upper_bound) return std::nullopt;
  const double lower = *progress.dual_value;
  const double upper = *progress.upper_bound;
  return upper > lower ? (upper - lower) / std::max(std::abs(upper), std::abs(lower)) : 0;
}

std::string estimate_cell(const SearchEstimate& estimate) {
  if (!estimate.searching()) return "";
  const std::optional<double> done = estimate.done();
  if (!done) return "  no end in sight";
  if (*done == 1) return "  done";
  const double percent = std::min(100 * *done, 99.0);
  return fmt::format("  about {:.{}f}% done", percent, percent < 1 ? 1 : 0);
}

}  // namespace

void ProgressLog::open(const Instance& instance, std::string_view method, unsigned threads) {
  print_(fmt::format("stabletree {}: {}, {} thread{}\n{}: {} vertices, {} edges, {} conflicts\n", version(),
                     method, threads, threads == 1 ? "" : "s", instance.name, instance.vertices,
                     instance.edges.size(), instance.conflicts.size()));
}

void ProgressLog::observe(const Progress& progress) {
  auto phase = phases_.find(progress.phase);
  const bool new_phase = phase == phases_.end();
  if (new_phase) {
    if (pending_) print_row();
    phase = phases_.emplace(progress.phase).first;
  }
  estimate_.observe(progress);
  latest_ = progress;
  latest_.phase = *phase;
  pending_ = true;
  double pause = std::clamp(pause_share * progress.seconds, shortest_pause, longest_pause);
  if (verbose_) pause /= urgency;
  if (progress.upper_bound != printed_.upper_bound) pause = printed_.upper_bound ? pause / urgency : 0;
  if (new_phase || progress.seconds >= printed_.seconds + pause) print_row();
}

void ProgressLog::print_row() {
  constexpr std::string_view layout = "{} {:<14} {:>15} {:>15} {:>8} {:>13} {:>9}{}\n";
  if (rows_++ % rows_per_heading == 0) {
    print_(fmt::format(layout, "\n ", "phase", "bound", "tree", "gap", "work", "seconds", ""));
  }
  print_(fmt::format(layout, latest_.upper_bound != printed_.upper_bound ? "*" : " ", latest_.phase,
                     bound_cell(latest_.dual_value, -1), bound_cell(latest_.upper_bound, 1),
                     percent_text(gap_of(latest_)), latest_.work, fmt::format("{:.2f}", latest_.seconds),
                     estimate_cell(estimate_)));
  printed_ = latest_;
  pending_ = false;
}

void ProgressLog::close(const Result& result) {
  if (pending_) print_row();
  constexpr std::string_view layout = "  {:<14} {:>15} {:>15} {:>8} {:>13} {:>11}\n";
  print_('\n' + fmt::format(layout, "phase", "bound gain", "better trees", "share", "seconds", "busy cores"));
  std::vector<Phase> phases = result.phases;
  phases.push_back(whole_run(result));
  for (const Phase& phase : phases) {
    print_(fmt::format(layout, phase.name, cell(phase.bound_gain), phase.trees,
                       fmt::format("{:.1f}%", 100 * share_of(phase, phases.back())),
                       fmt::format("{:.3f}", phase.seconds), fmt::format("{:.2f}", phase.busy_cores)));
  }
  print_("\n");
  if (!verbose_) return;
  for (const auto& [name, count] : result.counters) print_(fmt::format("  {:<30} {:>15}\n", name, count));
  print_("\n");
}

}  // namespace stabletree::cli
