#include "tools/batch/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <functional>

#include "core/io/csv/csv_reader.hpp"
#include "tools/program/output/result_text.hpp"

namespace stabletree::cli {
namespace {

std::string markdown_text(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    if (std::string_view("\\`*_[]<>|&~$!#@:").find(letter) != std::string_view::npos) escaped += '\\';
    escaped += letter;
  }
  return escaped;
}

std::string latex_text(std::string_view text) {
  static constexpr std::string_view named = "\\~^<>|";
  static constexpr std::array names{"backslash", "asciitilde", "asciicircum", "less", "greater", "bar"};
  std::string escaped;
  for (const char letter : text) {
    if (const std::size_t place = named.find(letter); place != std::string_view::npos) {
      escaped += fmt::format("\\text{}{{}}", names.at(place));
    } else if (letter == '[' || letter == '*' || letter == '`' || (letter == '-' && escaped.ends_with('-'))) {
      escaped += fmt::format("{{}}{}", letter);  // they would join the line break or the letter before them
    } else {
      if (std::string_view("#$%&_{}").find(letter) != std::string_view::npos) escaped += '\\';
      escaped += letter;
    }
  }
  return escaped;
}

/// The titles and then the rows, escaped and padded to their columns.
std::vector<std::vector<std::string>> aligned_lines(const Table& table,
                                                    std::string (*escape)(std::string_view)) {
  constexpr std::size_t least_width = 3;  // of a rule in Markdown
  std::vector<std::vector<std::string>> lines(table.front().cells.size() + 1);
  for (const auto& [title, numeric, cells] : table) {
    std::size_t width = least_width;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      width = std::max(width, lines[i].emplace_back(escape(i == 0 ? title : cells[i - 1])).size());
    }
    for (auto& line : lines) {
      line.back() = fmt::format(fmt::runtime(numeric ? "{:>{}}" : "{:<{}}"), line.back(), width);
    }
  }
  return lines;
}

}  // namespace

void add_row(Table& table, std::vector<std::string> cells) {
  for (std::size_t i = 0; i < table.size(); ++i) table[i].cells.push_back(std::move(cells.at(i)));
}

std::string number_text(std::optional<double> value) { return value ? fmt::format("{}", *value) : "-"; }

Table results_table(std::span<const Row> rows) {
  Table table;
  const auto add = [&](const char* title, bool numeric, const std::function<std::string(const Row&)>& cell) {
    TableColumn& column = table.emplace_back(TableColumn{title, numeric, {}});
    for (const Row& row : rows) column.cells.push_back(cell(row));
  };
  const auto add_number = [&](const char* title, std::optional<double> Row::*member, auto text) {
    add(title, true, [&](const Row& row) { return text(row.*member); });
  };
  const auto varies = [&](auto member) {
    return std::ranges::any_of(rows, [&](const Row& row) { return row.*member != rows.front().*member; });
  };
  add("instance", false, &Row::instance);
  add_number("vertices", &Row::vertices, number_text);
  add_number("edges", &Row::edges, number_text);
  add_number("conflicts", &Row::conflicts, number_text);
  if (varies(&Row::method)) add("method", false, &Row::method);
  if (varies(&Row::options)) add("options", false, &Row::options);
  if (varies(&Row::threads)) add_number("threads", &Row::threads, number_text);
  add("status", false, &Row::status);
  add("stop", false, &Row::stop);
  add_number("lower", &Row::lower_bound, number_text);
  add_number("upper", &Row::upper_bound, number_text);
  add_number("gap", &Row::gap, percent_text);
  if (std::ranges::any_of(rows, [](const Row& row) { return row.known_lower || row.known_upper; })) {
    add_number("known lower", &Row::known_lower, number_text);
    add_number("lower gap", &Row::lower_gap, percent_text);
    add_number("known upper", &Row::known_upper, number_text);
    add_number("upper gap", &Row::upper_gap, percent_text);
  }
  add("seconds", true,
      [](const Row& row) { return row.seconds ? fmt::format("{:.3f}", *row.seconds) : "-"; });
  return table;
}

std::string csv_table(const Table& table) {
  std::string text;
  for (std::size_t line = 0; line <= table.front().cells.size(); ++line) {
    for (const auto& [title, numeric, cells] : table) {
      const std::string& cell = line == 0 ? title : cells[line - 1];
      text += line == 0 || !numeric ? csv_text(cell) : cell == number_text({}) ? "" : cell;
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

std::string markdown_table(const Table& table) {
  auto lines = aligned_lines(table, markdown_text);
  std::vector<std::string> rules;
  for (std::size_t i = 0; i < table.size(); ++i) {
    rules.push_back(std::string(lines.front()[i].size() - 1, '-') + (table[i].numeric ? ':' : '-'));
  }
  lines.insert(lines.begin() + 1, rules);
  std::string text;
  for (const auto& line : lines) text += fmt::format("| {} |\n", fmt::join(line, " | "));
  return text;
}

std::string latex_table(const Table& table) {
  std::string text = "\\begin{tabular}{";
  for (const TableColumn& column : table) text += column.numeric ? 'r' : 'l';
  text += "}\n\\toprule\n";
  const auto lines = aligned_lines(table, latex_text);
  for (const auto& line : lines) {
    text += fmt::format("{} \\\\\n{}", fmt::join(line, " & "), &line == &lines.front() ? "\\midrule\n" : "");
  }
  return text + "\\bottomrule\n\\end{tabular}\n";
}

}  // namespace stabletree::cli
