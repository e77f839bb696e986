#include "tools/report/distribution.hpp"

#include <set>

#include "tools/report/html.hpp"

namespace stabletree::cli {

Chart distribution_chart(const Scores& scores, std::size_t instances, double start, std::string_view x_label,
                         std::string_view y_label) {
  constexpr double room_after_last_step = 1.3;
  std::vector<std::vector<Point>> curves;
  double end = start;
  for (const auto& [setting, own] : scores) {
    std::multiset<double> values;
    for (const auto& [instance, value] : own) values.insert(value);
    auto& curve = curves.emplace_back(1, Point{start, 0});
    for (const double value : values) {
      curve.push_back({value, 100 * static_cast<double>(curve.size()) / static_cast<double>(instances)});
    }
    end = std::max(end, curve.back().x);
  }
  Chart chart(x_label, {start, end * room_after_last_step}, y_label, {0, 100});
  for (std::size_t i = 0; const auto& [setting, own] : scores) {
    chart.add_steps(curves[i], colour(i), setting);
    ++i;
  }
  return chart;
}

}  // namespace stabletree::cli
