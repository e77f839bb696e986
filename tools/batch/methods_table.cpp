#include "tools/batch/methods_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/program/output/result_text.hpp"

namespace stabletree::cli {
namespace {

/// Rounded down, so that it is still a bound.
std::string bound_text(double bound) {
  constexpr int places = 4;
  constexpr double scale = 1e4;
  std::string full = number_text(bound);
  const std::size_t point = full.find('.');
  if (std::abs(bound) < 1 || point == std::string::npos || full.find('e') != std::string::npos ||
      full.size() <= point + 1 + places)
    return full;
  return bound > 0 ? full.substr(0, point + 1 + places)
                   : fmt::format("{:.{}f}", std::floor(bound * scale) / scale, places);
}

std::vector<std::string> cells_of(const Row& row, std::optional<double> best_tree, bool for_programs) {
  const auto gap = shortfall(row.dual_value, best_tree);
  if (for_programs)
    return {number_text(row.dual_value), number_text(gap), number_text(row.seconds), row.status, row.stop};
  const bool unfinished = !row.stop.empty() && !has_finished(row);
  return {row.dual_value                                  ? bound_text(*row.dual_value)
          : row.status.empty() || row.status == "bounded" ? "-"
                                                          : row.status,
          percent_text(gap),
          row.seconds ? fmt::format("{}{:.3f}", unfinished ? ">" : "", *row.seconds) : "-"};
}

}  // namespace

Contest::Contest(std::span<const Contender> runs) {
  std::map<std::string, std::size_t> places;
  for (const auto& [instance, method, row] : runs) {
    if (std::ranges::count(methods, method) == 0) methods.push_back(method);
    if (places.emplace(instance, instances.size()).second) instances.push_back({row});
    Entry& entry = instances[places[instance]];
    entry.runs[method] = row;
    for (const auto tree : {row->upper_bound, row->known_upper}) {
      if (tree && *tree < entry.best_tree.value_or(HUGE_VAL)) entry.best_tree = tree;
    }
    entry.best_bound = std::max(entry.best_bound, row->dual_value);
  }
}

std::optional<double> shortfall(std::optional<double> bound, std::optional<double> value) {
  if (!bound || !value) return std::nullopt;
  const double size = std::max(std::abs(*value), std::abs(*bound));
  return size == 0 ? 0 : *value / size - *bound / size;
}

Table methods_table(std::span<const Contender> runs, bool for_programs) {
  const Contest contest(runs);
  const char* const space = for_programs ? "_" : " ";
  Table table{{"instance", false, {}}, {fmt::format("best{}tree", space), true, {}}};
  for (const std::string& method : contest.methods) {
    table.push_back({method, true, {}});
    for (const char* title : {"gap", "seconds"}) table.push_back({method + space + title, true, {}});
    if (!for_programs) continue;
    for (const char* title : {"status", "stop"}) table.push_back({method + space + title, false, {}});
  }
  for (const Contest::Entry& entry : contest.instances) {
    std::vector<std::string> cells{entry.first->instance, number_text(entry.best_tree)};
    for (const std::string& method : contest.methods) {
      const auto run = entry.runs.find(method);
      std::ranges::move(
          cells_of(run != entry.runs.end() ? *run->second : Row(), entry.best_tree, for_programs),
          std::back_inserter(cells));
    }
    add_row(table, std::move(cells));
  }
  return table;
}

}  // namespace stabletree::cli
