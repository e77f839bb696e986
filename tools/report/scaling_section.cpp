// Speed-up and efficiency, for runs that differ only in their threads.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/benchmark/record.hpp"
#include "tools/report/html.hpp"
#include "tools/report/page.hpp"
#include "tools/report/scaling.hpp"

namespace stabletree::cli {
namespace {

/// The repeats at each thread count.
using Sweep = std::map<double, std::vector<const RunRecord*>>;

struct Scaling {
  std::string name;
  bool by_time = true;
  std::vector<Point> speed_ups;
};

/// Runs that a limit stopped did unequal work, so theirs is the speed-up of the work per second. It is unset
/// if the results do not say what work they did.
std::optional<Scaling> scaling_of(const Sweep& sweep) {
  const RunRecord& first = *sweep.begin()->second.front();
  Scaling scaling{fmt::format("{}: {}", first.row.instance, method_of(first)), true, {}};
  for (const auto& [threads, repeats] : sweep) {
    for (const RunRecord* run : repeats) scaling.by_time &= has_finished(run->row);
  }
  std::optional<double> cost_alone;
  for (const auto& [threads, repeats] : sweep) {
    std::vector<double> costs;
    for (const RunRecord* run : repeats) {
      if (!scaling.by_time && run->work <= 0) return std::nullopt;
      costs.push_back(*run->row.seconds / (scaling.by_time ? 1 : run->work));
    }
    const double cost = median_of(std::move(costs));
    if (!cost_alone) cost_alone = cost * threads;
    if (!std::isnormal(*cost_alone / cost)) return std::nullopt;
    scaling.speed_ups.push_back({threads, *cost_alone / cost});
  }
  return scaling;
}

std::vector<Scaling> scalings_of(std::span<const RunRecord> runs) {
  std::map<std::pair<std::string, std::string>, Sweep> sweeps;
  for (const RunRecord& run : runs) {
    const Row& row = run.row;
    if (row.error.empty() && row.threads >= 1 && row.seconds > 0)
      sweeps[{instance_key(row), method_of(run)}][*row.threads].push_back(&run);
  }
  std::vector<Scaling> scalings;
  for (const auto& [key, sweep] : sweeps) {
    if (sweep.size() < 2) continue;
    if (auto scaling = scaling_of(sweep)) scalings.push_back(std::move(*scaling));
  }
  return scalings;
}

}  // namespace

std::string scaling_section(std::span<const RunRecord> runs) {
  const std::vector<Scaling> scalings = scalings_of(runs);
  if (scalings.empty()) return {};
  std::vector<Curve> curves;
  Table table{{"run", false, {}},
              {"threads", true, {}},
              {"speed-up", true, {}},
              {"efficiency", true, {}},
              {"measured by", false, {}}};
  std::vector<std::string> marks;
  for (std::size_t i = 0; i < scalings.size(); ++i) {
    const Scaling& scaling = scalings[i];
    curves.push_back({scaling.name, scaling.speed_ups});
    for (const auto [count, speed_up] : scaling.speed_ups) {
      marks.push_back(swatch(colour(i)));
      add_row(table,
              {scaling.name, number_text(count), fmt::format("{:.2f}", speed_up),
               fmt::format("{:.0f}%", 100 * speed_up / count), scaling.by_time ? "time" : "work per second"});
    }
  }
  return fmt::format("<h2>Speed-up and efficiency</h2>\n<div class=\"panels\">\n{}</div>\n{}",
                     speed_up_figures(curves), html_table(table, marks));
}

}  // namespace stabletree::cli
