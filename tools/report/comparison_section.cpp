// The bounds of several runs on one instance, against time.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "tools/report/chart.hpp"
#include "tools/report/course.hpp"
#include "tools/report/html.hpp"
#include "tools/report/page.hpp"

namespace stabletree::cli {
namespace {

/// Runs whose settings look alike are told apart by the files that they came from, or else by a number.
std::vector<std::string> distinct_labels(std::span<const RunRecord* const> runs) {
  std::vector<std::string> labels;
  for (const RunRecord* run : runs) labels.push_back(setting_of(*run));
  const auto extend_repeats = [&](const auto& suffix) {
    const std::vector<std::string> before = labels;
    for (std::size_t i = 0; i < labels.size(); ++i) {
      if (std::ranges::count(before, before[i]) > 1) labels[i] += suffix(i);
    }
  };
  if (std::ranges::any_of(runs, [&](const RunRecord* run) { return run->source != runs.front()->source; }))
    extend_repeats([&](std::size_t i) { return fmt::format(" ({})", runs[i]->source); });
  extend_repeats([](std::size_t i) { return fmt::format(" (run {})", i + 1); });
  return labels;
}

struct Courses {
  std::vector<Course> courses;
  Range seconds = empty_range;
  Range bounds = empty_range;
  Range trees = empty_range;
};

Courses courses_of(std::span<const RunRecord* const> runs) {
  Courses all;
  auto& [courses, seconds, bounds, trees] = all;
  for (const RunRecord* run : runs) {
    const Course& course = courses.emplace_back(course_of(*run));
    seconds.include(course.seconds.low);
    seconds.include(course.seconds.high);
    for (const Point point : course.bounds) bounds.include(point.y);
    for (const Point point : course.trees) trees.include(point.y);
  }
  return all;
}

std::string comparison_of(std::span<const RunRecord* const> runs) {
  const auto [courses, seconds, bounds, trees] = courses_of(runs);
  Chart bound_chart("seconds", seconds, "lower bound", bounds);
  Chart tree_chart("seconds", seconds, "best tree", trees);
  Table legend{{"run", false, distinct_labels(runs)},
               {"lower bound", true, {}},
               {"best tree", true, {}},
               {"seconds", true, {}}};
  std::vector<std::string> marks;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    bound_chart.add_steps(courses[i].bounds, colour(i), legend[0].cells[i]);
    tree_chart.add_steps(courses[i].trees, colour(i), legend[0].cells[i], true);
    marks.push_back(swatch(colour(i)));
    legend[1].cells.push_back(number_text(runs[i]->row.lower_bound));
    legend[2].cells.push_back(number_text(runs[i]->row.upper_bound));
    legend[3].cells.push_back(fmt::format("{:.3f}", runs[i]->row.seconds.value_or(0)));
  }
  return fmt::format("<div class=\"panels\">\n{}{}</div>\n{}",
                     bounds.is_empty() ? "" : bound_chart.figure("The lower bound of each run"),
                     trees.is_empty() ? "" : tree_chart.figure("The best tree of each run"),
                     html_table(legend, marks));
}

}  // namespace

Chart progress_chart(std::span<const RunRecord> runs) {
  std::vector<const RunRecord*> all;
  for (const RunRecord& run : runs) all.push_back(&run);
  auto [courses, seconds, weights, trees] = courses_of(all);
  weights = {std::min(weights.low, trees.low), std::max(weights.high, trees.high)};
  const std::vector<std::string> labels = distinct_labels(all);
  Chart chart("seconds", seconds, "weight", weights);
  for (std::size_t i = 0; i < runs.size(); ++i) {
    chart.add_steps(courses[i].bounds, colour(i), labels[i] + ": lower bound");
    chart.add_steps(courses[i].trees, colour(i), labels[i] + ": best tree", true);
  }
  return chart;
}

std::string comparison_section(std::span<const RunRecord> runs) {
  std::map<std::string, std::vector<const RunRecord*>> by_instance;
  for (const RunRecord& run : runs) {
    if (!run.history.empty()) by_instance[instance_key(run.row)].push_back(&run);
  }
  std::string html;
  for (std::size_t shown = 0; const auto& [key, group] : by_instance) {
    if (group.size() < 2) continue;
    html += folding_section(shown++,
                            fmt::format("{}: {} runs compared", group.front()->row.instance, group.size()),
                            comparison_of(group));
  }
  return html;
}

}  // namespace stabletree::cli
