#include "tools/report/chart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tools/report/html.hpp"

namespace stabletree::cli {
namespace {

// The drawing, and the plot's borders within it.
constexpr double width = 640;
constexpr double height = 330;
constexpr double left = 80;
constexpr double right = 615;
constexpr double top = 10;
constexpr double bottom = 285;

constexpr int most_ticks = 8;
// No time or weight comes near these; a damaged file must not overflow the arithmetic.
constexpr double least_size = 1e-30;
constexpr double greatest_size = 1e30;

Range widened_logarithmic(Range range) {
  const double high = std::clamp(range.high, least_size, greatest_size);
  const double low = std::clamp(range.low, least_size, high);
  return {low, std::max(high, 10 * low)};
}

Range widened_linear(Range range) {
  const double high = std::clamp(range.high, -greatest_size, greatest_size);
  const double low = std::clamp(range.low, -greatest_size, high);
  const double margin = high > low ? std::max({(high - low) / 25, std::abs(high) * 1e-8, least_size})
                                   : std::max(std::abs(high) / 100, 1.0);
  return {low - margin, high + margin};
}

/// Multiples of 1, 2 or 5 times a power of ten.
std::vector<double> linear_ticks(Range range) {
  const double least_step = (range.high - range.low) / most_ticks;
  const double power = std::pow(10, std::floor(std::log10(least_step)));
  double step = 10 * power;
  for (const double factor : {5, 2, 1}) {
    if (factor * power >= least_step) step = factor * power;
  }
  std::vector<double> ticks;
  const double first = std::ceil(range.low / step);
  for (int i = 0; (first + i) * step <= range.high; ++i) ticks.push_back((first + i) * step);
  return ticks;
}

std::vector<double> logarithmic_ticks(Range range) {
  const auto first = static_cast<int>(std::floor(std::log10(range.low)));
  const auto last = static_cast<int>(std::ceil(std::log10(range.high)));
  const double decades = std::log10(range.high / range.low);
  std::vector<double> ticks;
  for (int exponent = first; exponent <= last; exponent += 1 + (last - first) / most_ticks) {
    for (const double factor : {1, 2, 5}) {
      const double tick = factor * std::pow(10, exponent);
      if (tick >= range.low && tick <= range.high && (factor == 1 || decades < 3)) ticks.push_back(tick);
    }
  }
  return ticks;
}

}  // namespace

Chart::Chart(std::string_view x_label, Range x, std::string_view y_label, Range y, Axis axis)
    : axis_(axis),
      x_label_(html_text(x_label)),
      y_label_(html_text(y_label)),
      x_(axis == Axis::counts ? widened_linear(x) : widened_logarithmic(x)),
      y_(widened_linear(y)) {}

double Chart::x_pixel(double x) const {
  const auto scaled = [&](double value) { return axis_ == Axis::counts ? value : std::log(value); };
  return left + (right - left) * (scaled(std::clamp(x, x_.low, x_.high)) - scaled(x_.low)) /
                    (scaled(x_.high) - scaled(x_.low));
}

double Chart::y_pixel(double y) const {
  return bottom - (bottom - top) * (std::clamp(y, y_.low, y_.high) - y_.low) / (y_.high - y_.low);
}

void Chart::add_band(Range x, std::string_view colour, std::string_view name) {
  const double start = x_pixel(x.low);
  const double extent = x_pixel(x.high) - start;
  if (extent <= 0) return;
  bands_ +=
      fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}"><title>{}</title></rect>)",
                  start, top, extent, bottom - top, colour, html_text(name));
}

void Chart::add_steps(const std::vector<Point>& points, std::string_view colour, std::string_view name,
                      bool dashed) {
  if (points.empty()) return;
  std::string path;
  for (const auto [x, y] : points) {
    // What happened left of the plot shows only in where the line begins.
    path = path.empty() || x <= x_.low
               ? fmt::format("M{:.1f} {:.1f}", x_pixel(x), y_pixel(y))
               : std::move(path) + fmt::format("H{:.1f}V{:.1f}", x_pixel(x), y_pixel(y));
  }
  add_path(fmt::format("{}H{}", path, right), colour, name, dashed);
}

void Chart::add_line(const std::vector<Point>& points, std::string_view colour, std::string_view name,
                     bool dashed) {
  std::string path;
  for (const auto [x, y] : points) {
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', x_pixel(x), y_pixel(y));
    if (!dashed)
      lines_ +=
          fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3" fill="{}"/>)", x_pixel(x), y_pixel(y), colour);
  }
  add_path(path, colour, name, dashed);
}

void Chart::add_path(std::string_view path, std::string_view colour, std::string_view name, bool dashed) {
  const std::string stroke =
      fmt::format(R"(stroke="{}"{})", colour, dashed ? R"( stroke-dasharray="5 3")" : "");
  lines_ += fmt::format(R"(<path d="{}" {}><title>{}</title></path>)", path, stroke, html_text(name));
  legend_.emplace_back(html_text(name), stroke);
}

std::string Chart::grid() const {
  constexpr std::string_view tick_format =
      R"(<path d="M{:.1f} {:.1f}{}" stroke="#0002"/><text x="{:.1f}" y="{:.1f}" text-anchor="{}">{:.10g}</text>)";
  std::string svg;
  for (const double tick : axis_ == Axis::counts ? linear_ticks(x_) : logarithmic_ticks(x_)) {
    if (axis_ == Axis::counts && std::abs(tick - std::round(tick)) > 1e-6) continue;
    const double x = x_pixel(tick);
    svg += fmt::format(tick_format, x, top, fmt::format("V{}", bottom), x, bottom + 17, "middle", tick);
  }
  for (const double tick : linear_ticks(y_)) {
    const double y = y_pixel(tick);
    svg += fmt::format(tick_format, left, y, fmt::format("H{}", right), left - 6, y + 4, "end", tick);
  }
  return svg;
}

std::string Chart::plot() const {
  return fmt::format(
      R"svg(<g opacity="0.3">{bands}</g>
<g font-size="12" fill="#444">{grid}
<text x="{centre}" y="{baseline}" text-anchor="middle">{x_label}</text>
<text transform="translate(12 {middle}) rotate(-90)" text-anchor="middle">{y_label}</text></g>
<g fill="none" stroke-width="2">{lines}</g>
)svg",
      fmt::arg("x_label", x_label_), fmt::arg("y_label", y_label_), fmt::arg("bands", bands_),
      fmt::arg("grid", grid()), fmt::arg("centre", (left + right) / 2),
      fmt::arg("middle", (top + bottom) / 2), fmt::arg("baseline", height - 6), fmt::arg("lines", lines_));
}

std::string Chart::figure(std::string_view caption) const {
  return fmt::format(R"svg(<figure><svg viewBox="0 0 {} {}" role="img" aria-label="{} against {}">
{}</svg>
<figcaption>{}</figcaption></figure>
)svg",
                     width, height, y_label_, x_label_, plot(), html_text(caption));
}

std::string Chart::document(std::string_view caption) const {
  constexpr double line_height = 18;
  std::string legend;
  double baseline = height;
  for (const auto& [name, stroke] : legend_) {
    baseline += line_height;
    legend += fmt::format(R"(<path d="M{} {}h24" stroke-width="2" {}/><text x="{}" y="{}">{}</text>)", left,
                          baseline - 4, stroke, left + 30, baseline, name);
  }
  return fmt::format(
      R"svg(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="sans-serif">
<title>{2}</title>
<rect width="100%" height="100%" fill="#fff"/>
{3}<g font-size="12" fill="#444">{4}</g>
</svg>
)svg",
      width, baseline + line_height / 2, html_text(caption), plot(), legend);
}

}  // namespace stabletree::cli
