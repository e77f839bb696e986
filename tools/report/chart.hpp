#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace stabletree::cli {

struct Range {
  double low;
  double high;

  bool is_empty() const { return low > high; }
  void include(double value) { *this = {std::min(low, value), std::max(high, value)}; }
};

inline constexpr Range empty_range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};

struct Point {
  double x;
  double y;
};

/// An SVG plot whose y is linear. What lies outside is moved to the border.
class Chart {
 public:
  /// The kind of x. Counts are linear, with ticks at whole numbers.
  enum class Axis { logarithmic, counts };

  /// Ranges that are empty or too narrow for labels are widened.
  Chart(std::string_view x_label, Range x, std::string_view y_label, Range y, Axis axis = Axis::logarithmic);

  /// A coloured stretch of the background.
  void add_band(Range x, std::string_view colour, std::string_view name);

  /// A line that holds each value until the next point, and the last to the right border.
  void add_steps(const std::vector<Point>& points, std::string_view colour, std::string_view name,
                 bool dashed = false);

  /// Straight from point to point. A solid line has a dot at each.
  void add_line(const std::vector<Point>& points, std::string_view colour, std::string_view name,
                bool dashed = false);

  /// The plot as an HTML figure.
  std::string figure(std::string_view caption) const;

  /// The same as an SVG file, with a legend.
  std::string document(std::string_view caption) const;

 private:
  double x_pixel(double x) const;
  double y_pixel(double y) const;
  void add_path(std::string_view path, std::string_view colour, std::string_view name, bool dashed);
  std::string grid() const;
  std::string plot() const;

  Axis axis_;
  std::string x_label_;
  std::string y_label_;
  Range x_;
  Range y_;
  std::string bands_;
  std::string lines_;
  std::vector<std::pair<std::string, std::string>> legend_;  // names, and how their lines are drawn
};

}  // namespace stabletree::cli
