// Dolan and Moré's performance profile: for each setting, the share of instances that it finishes within a
// given factor of the fastest setting's time.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "tools/report/distribution.hpp"
#include "tools/report/html.hpp"
#include "tools/report/page.hpp"

namespace stabletree::cli {
namespace {

// Shorter times are noise, and would make huge ratios.
constexpr double least_seconds = 1e-3;
constexpr std::string_view finished_share = "% of instances finished";

/// They have a value only for the instances that a setting finished.
using Finishes = Scores;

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

std::size_t count_instances(std::span<const RunRecord> runs) {
  std::set<std::string> instances;
  for (const RunRecord& run : runs) {
    if (run.row.error.empty()) instances.insert(instance_key(run.row));
  }
  return instances.size();
}

}  // namespace

Chart profile_chart(std::span<const RunRecord> runs) {
  return distribution_chart(ratios_to_fastest(finishing_times(runs)), count_instances(runs), 1,
                            "time, as a multiple of the fastest setting's", finished_share);
}

std::string profile_section(std::span<const RunRecord> runs) {
  const std::size_t instances = count_instances(runs);
  const Finishes times = finishing_times(runs);
  Table legend{{"setting", false, {}}, {"finished", true, {}}};
  std::vector<std::string> marks;
  for (const auto& [setting, finished] : times) {
    marks.push_back(swatch(colour(marks.size())));
    legend[0].cells.push_back(setting);
    legend[1].cells.push_back(fmt::format("{} of {}", finished.size(), instances));
  }
  return fmt::format("<h2>Performance profile</h2>\n<div class=\"panels\">\n{}{}</div>\n{}",
                     profile_chart(runs).figure("A run has finished if it converged or reached its --gap"),
                     distribution_chart(times, instances, least_seconds, "seconds", finished_share)
                         .figure("The same runs, by their own time"),
                     html_table(legend, marks));
}

}  // namespace stabletree::cli
