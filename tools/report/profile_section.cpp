// Dolan and Moré's performance profile: for each setting, the share of instances that it finishes within a
// given factor of the fastest setting's time.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "tools/report/chart.hpp"
#include "tools/report/html.hpp"
#include "tools/report/page.hpp"

namespace stabletree::cli {
namespace {

// Shorter times are noise, and would make huge ratios.
constexpr double least_seconds = 1e-3;
// Room after the last step.
constexpr double margin = 1.3;

/// For each setting, a value for each instance that it finished.
using Finishes = std::map<std::string, std::map<std::string, double>>;

/// Of repeated runs, the last counts.
Finishes finishing_times(std::span<const RunRecord> runs) {
  Finishes times;
  for (const RunRecord& run : runs) {
    const Row& row = run.row;
    auto& finished = times[setting_of(run)];
    finished.erase(instance_key(row));
    if (row.seconds && has_finished(row)) {
      finished[instance_key(row)] = std::max(*row.seconds, least_seconds);
    }
  }
  return times;
}

Finishes ratios_to_fastest(Finishes times) {
  std::map<std::string, double> fastest;
  for (const auto& [setting, finished] : times) {
    for (const auto& [instance, seconds] : finished) {
      double& least = fastest.emplace(instance, seconds).first->second;
      least = std::min(least, seconds);
    }
  }
  for (auto& [setting, finished] : times) {
    for (auto& [instance, seconds] : finished) seconds /= fastest[instance];
  }
  return times;
}

std::string distribution_figure(const Finishes& finishes, std::size_t instances, double start,
                                std::string_view x_label, std::string_view caption) {
  std::vector<std::vector<Point>> curves;
  double end = start;
  for (const auto& [setting, finished] : finishes) {
    std::multiset<double> values;
    for (const auto& [instance, value] : finished) values.insert(value);
    auto& curve = curves.emplace_back(1, Point{start, 0});
    for (const double value : values) {
      curve.push_back({value, 100 * static_cast<double>(curve.size()) / static_cast<double>(instances)});
    }
    end = std::max(end, curve.back().x);
  }
  Chart chart(x_label, {start, end * margin}, "% of instances finished", {0, 100});
  for (std::size_t i = 0; const auto& [setting, finished] : finishes) {
    chart.add_steps(curves[i], colour(i), setting);
    ++i;
  }
  return chart.figure(caption);
}

}  // namespace

std::string profile_section(std::span<const RunRecord> runs) {
  std::set<std::string> instances;
  for (const RunRecord& run : runs) {
    if (run.row.error.empty()) instances.insert(instance_key(run.row));
  }
  const Finishes times = finishing_times(runs);
  Table legend{{"setting", false, {}}, {"finished", true, {}}};
  std::vector<std::string> marks;
  for (const auto& [setting, finished] : times) {
    marks.push_back(swatch(colour(marks.size())));
    legend[0].cells.push_back(setting);
    legend[1].cells.push_back(fmt::format("{} of {}", finished.size(), instances.size()));
  }
  return fmt::format("<h2>Performance profile</h2>\n<div class=\"panels\">\n{}{}</div>\n{}",
                     distribution_figure(ratios_to_fastest(times), instances.size(), 1,
                                         "time, as a multiple of the fastest setting's",
                                         "A run has finished if it converged or reached its --gap"),
                     distribution_figure(times, instances.size(), least_seconds, "seconds",
                                         "The same runs, by their own time"),
                     html_table(legend, marks));
}

}  // namespace stabletree::cli
