#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace stabletree::cli {

struct Range {
  double low;
  double high;
};

struct Point {
  double x;
  double y;
};

/// An SVG plot whose x is logarithmic and whose y is linear. What lies outside is moved to the border.
class Chart {
 public:
  /// Ranges that are empty or too narrow for labels are widened.
  Chart(std::string_view x_label, Range x, std::string_view y_label, Range y);

  /// A coloured stretch of the background.
  void add_band(Range x, std::string_view colour, std::string_view name);

  /// A line that holds each value until the next point, and the last to the right border.
  void add_steps(const std::vector<Point>& points, std::string_view colour, std::string_view name,
                 bool dashed = false);

  std::string svg() const;

 private:
  double x_pixel(double x) const;
  double y_pixel(double y) const;
  std::string grid() const;

  std::string x_label_;
  std::string y_label_;
  Range x_;
  Range y_;
  std::string bands_;
  std::string lines_;
};

}  // namespace stabletree::cli
