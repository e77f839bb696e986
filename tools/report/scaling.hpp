#pragma once

#include <span>

#include "tools/report/chart.hpp"

namespace stabletree::cli {

/// Values against threads, in the colour of its place in a list.
struct Curve {
  std::string name;
  std::vector<Point> points;
};

/// The values from zero up, as an HTML figure.
std::string threads_figure(std::span<const Curve> curves, std::string_view label, std::string_view caption);

/// Two such figures: these speed-ups, and their efficiencies, each with the ideal.
std::string speed_up_figures(std::span<const Curve> speed_ups);

}  // namespace stabletree::cli
