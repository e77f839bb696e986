#include "tools/program/output/result_text.hpp"
#include <span>
#include <utility>

#include "core/io/bytes/printable.hpp"
#include "core/io/names/edge_text.hpp"

#include <fmt/format.h>

#include "tools/program/words/names.hpp"

namespace stabletree::cli {
namespace {

/// Every digit, because a rounded bound may be no bound.
std::string value_text(std::optional<double> value) { return value ? fmt::format("{}", *value) : "-"; }

// As many as fit on a screen with the rest.
constexpr std::size_t most_listed_edges = 12;

/// "ridge: Basel - Biel", for the first few edges.
std::vector<std::string> edge_lines(const Instance& instance, std::span<const std::uint32_t> tree) {
  std::vector<std::string> lines;
  for (const std::uint32_t edge : tree.first(std::min(tree.size(), most_listed_edges))) {
    lines.push_back(printable(fmt::format(
        "{}{} - {}", instance.edge_ids.empty() ? "" : instance.edge_ids[edge] + ": ",
        vertex_name(instance, instance.edges[edge].u), vertex_name(instance, instance.edges[edge].v))));
  }
  if (tree.size() > lines.size())
    lines.push_back(fmt::format("and {} more; --json lists them all", tree.size() - lines.size()));
  return lines;
}

}  // namespace

std::string percent_text(std::optional<double> share) {
  if (!share) return "-";
  const double percent = 100 * *share;
  return percent > 0 && percent < 0.01 ? "<0.01%" : fmt::format("{:.2f}%", percent);
}

std::string result_text(const Instance& instance, std::string_view method, const Result& result) {
  std::string text;
  const auto add = [&](std::string_view field, std::string_view value) {
    text += fmt::format("{:<13}{}\n", field, value);
  };
  add("instance", instance.name);
  add("method", method);
  add("status", name_of(result.status, status_names));
  add("stop", name_of(result.stop, stop_names));
  add("dual value", value_text(result.dual_value));
  add("lower bound", value_text(result.lower_bound));
  add("upper bound", value_text(result.upper_bound));
  add("gap", percent_text(result.gap));
  add("seconds", fmt::format("{:.3f}", result.seconds));
  if (result.tree && has_names(instance)) {
    std::string_view field = "tree";
    for (const std::string& line : edge_lines(instance, *result.tree)) add(std::exchange(field, ""), line);
  }
  if (const auto& nearest = result.nearest) {
    add("nearest", fmt::format("a spanning tree of weight {} with {} conflict{}", nearest->weight,
                               nearest->conflicts, nearest->conflicts == 1 ? "" : "s"));
    for (const std::string& line : edge_lines(instance, nearest->tree)) add("", line);
  }
  for (const std::string& note : result.notes) add("note", printable(note));
  return text;
}

}  // namespace stabletree::cli
