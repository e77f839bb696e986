#include "tools/report/scaling.hpp"

#include "tools/report/html.hpp"

namespace stabletree::cli {
namespace {

/// `ideal` is the best value at so many threads, if there is one.
std::string figure_of(std::span<const Curve> curves, std::string_view label, std::string_view caption,
                      double (*ideal)(double)) {
  Range threads = empty_range;
  Range values{0, 0};
  for (const Curve& curve : curves) {
    for (const Point point : curve.points) {
      threads.include(point.x);
      values.include(point.y);
      if (ideal != nullptr) values.include(ideal(point.x));
    }
  }
  Chart chart("threads", threads, label, values, Chart::Axis::counts);
  if (ideal != nullptr)
    chart.add_line({{threads.low, ideal(threads.low)}, {threads.high, ideal(threads.high)}}, "#888", "ideal",
                   true);
  for (std::size_t i = 0; i < curves.size(); ++i) chart.add_line(curves[i].points, colour(i), curves[i].name);
  return chart.figure(caption);
}

}  // namespace

std::string threads_figure(std::span<const Curve> curves, std::string_view label, std::string_view caption) {
  return figure_of(curves, label, caption, nullptr);
}

std::string speed_up_figures(std::span<const Curve> speed_ups) {
  std::vector<Curve> efficiencies(speed_ups.begin(), speed_ups.end());
  for (Curve& curve : efficiencies) {
    for (Point& point : curve.points) point.y *= 100 / point.x;
  }
  return figure_of(speed_ups, "speed-up", "Medians of the repeats; the dashed line is ideal",
                   [](double threads) { return threads; }) +
         figure_of(efficiencies, "efficiency, in %", "Speed-up per thread; the fewest threads count as 100%",
                   [](double) { return 100.0; });
}

}  // namespace stabletree::cli
