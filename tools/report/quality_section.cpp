// The settings compared by how far their bounds are below the best that any of them has proved.
#include <fmt/format.h>

#include <algorithm>

#include "tools/program/output/result_text.hpp"
#include "tools/report/distribution.hpp"
#include "tools/report/html.hpp"
#include "tools/report/page.hpp"

namespace stabletree::cli {
namespace {

// Bounds that differ by less count as equal.
constexpr double least_percent = 1e-3;

/// In percent. On an instance that some run has proved infeasible, only such runs have a score.
Scores shortfalls_of(const Contest& contest) {
  Scores scores;
  for (const std::string& method : contest.methods) scores[method];
  for (const Contest::Entry& entry : contest.instances) {
    const auto refutes = [](const auto& run) { return run.second->status == "infeasible"; };
    const bool infeasible = std::ranges::any_of(entry.runs, refutes);
    for (const auto& run : entry.runs) {
      const auto distance = shortfall(run.second->dual_value, entry.best_bound);
      if (infeasible ? refutes(run) : distance.has_value())
        scores[run.first][instance_key(*entry.first)] = 100 * distance.value_or(0);
    }
  }
  return scores;
}

}  // namespace

std::vector<Contender> contenders_of(std::span<const RunRecord> runs) {
  const bool threads_differ = std::ranges::any_of(runs, [&](const RunRecord& run) {
    return run.row.error.empty() && run.row.threads != runs.front().row.threads;
  });
  std::vector<Contender> contenders;
  for (const RunRecord& run : runs) {
    if (run.row.error.empty())
      contenders.push_back(
          {instance_key(run.row), threads_differ ? setting_of(run) : method_of(run), &run.row});
  }
  return contenders;
}

Chart quality_chart(std::span<const RunRecord> runs) {
  const Contest contest(contenders_of(runs));
  return distribution_chart(shortfalls_of(contest), contest.instances.size(), least_percent,
                            "% below the best lower bound", "% of instances");
}

std::string quality_section(std::span<const RunRecord> runs) {
  const std::vector<Contender> contenders = contenders_of(runs);
  const Contest contest(contenders);
  if (contest.methods.size() < 2) return "";
  Table legend{{"setting", false, {}}, {"best on", true, {}}, {"mean distance", true, {}}};
  std::vector<std::string> marks;
  for (const auto& [setting, distances] : shortfalls_of(contest)) {
    std::size_t best = 0;
    double sum = 0;
    for (const auto& [instance, percent] : distances) {
      best += percent <= least_percent ? 1 : 0;
      sum += percent / 100;
    }
    marks.push_back(swatch(colour(marks.size())));
    add_row(legend, {setting, fmt::format("{} of {}", best, contest.instances.size()),
                     distances.empty() ? "-" : percent_text(sum / static_cast<double>(distances.size()))});
  }
  return fmt::format(
      "<h2>Quality of the bounds</h2>\n<div class=\"panels\">\n{}{}</div>\n{}",
      quality_chart(runs).figure("How often a setting's bound is within this distance of the best"),
      html_table(legend, marks), html_table(methods_table(contenders, false)));
}

}  // namespace stabletree::cli
