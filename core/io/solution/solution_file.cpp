#include "core/io/solution/solution_file.hpp"

#include <algorithm>
#include <unordered_map>

#include "core/io/bytes/decoding.hpp"
#include "core/io/bytes/printable.hpp"
#include "core/io/export/flow_model.hpp"
#include "core/io/names/edge_columns.hpp"
#include "core/io/names/edge_text.hpp"
#include "core/io/solution/solution_line.hpp"
#include "core/io/text/limits.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

constexpr Format solution_format{"solution", 1};
// More than any program prints around its tree.
constexpr std::size_t most_remarks = 100;

/// What follows "Tree:", "weight =" or "e ". Any other line is returned whole.
std::string_view without_label(std::string_view line) {
  if (!is_letter(line.front())) return line;
  const std::size_t bracket = line.find_first_of("([{");
  if (const std::size_t end = line.find_first_of(":="); end < bracket) return trimmed(line.substr(end + 1));
  const std::size_t data = std::min(line.find_first_of("-0123456789"), bracket);
  return data != std::string_view::npos && !is_letter(line[data - 1]) ? line.substr(data) : line;
}

/// Reads lines of edges, among remarks such as "Total weight: 5".
class EdgeListReader {
 public:
  EdgeListReader(Source source, const Instance& instance, const EdgeFinder& finder)
      : lines_(std::move(source), solution_format), instance_(instance), finder_(finder) {}

  std::vector<ListedEdge> read(std::size_t most) && {
    while (edges_.size() < most && lines_.next_line()) {
      const std::string_view line = lines_.rest();
      const std::string_view data = without_label(line);
      if (take_names(line) || (data != line && take_names(data))) continue;
      const std::string cause = take_numbers(data);
      if (cause.empty()) continue;
      if (is_remark(line, data) && remarks_.size() < most_remarks) {
        remarks_.emplace_back(lines_.line(), cause);
      } else if (has_names(instance_)) {
        add({EdgeFinder::absent, excerpt(line) + " names no edge of the graph"});
      } else {
        lines_.fail(cause);
      }
    }
    if (edges_.empty() && !remarks_.empty() && instance_.vertices > 1)
      lines_.fail_at(remarks_.front().first, remarks_.front().second);
    return std::move(edges_);
  }

 private:
  bool take_names(std::string_view text) {
    if (!has_names(instance_)) return false;
    const std::vector<FoundEdge> found = named_edges(text, finder_);
    if (found.empty()) return false;
    // A lone number above pairs of vertices is the tree's weight, even if an edge has it as its id.
    if (only_a_number_ && finder_.with_id(text) == EdgeFinder::absent) edges_.clear();
    only_a_number_ = edges_.empty() && parse_decimal(text);
    for (const FoundEdge& edge : found) add(edge);
    return true;
  }

  /// Returns why the text is no list of numbered edges, if it is none.
  std::string take_numbers(std::string_view text) {
    try {
      const std::vector<EdgeMention> pairs = numbered_edges(text);
      for (const EdgeMention& pair : pairs) add(finder_.find(pair));
      return pairs.empty() ? "expected an edge, but found " + excerpt(lines_.rest()) : "";
    } catch (const Error& error) {
      return error.what();
    }
  }

  /// Above the edges, that is a number or any words that could not be names. Below them, it needs a label.
  bool is_remark(std::string_view line, std::string_view data) const {
    const bool has_label = data != line;
    const bool is_number = parse_decimal(replaced(data, ",", ".")).has_value();
    if (data.find_first_not_of("()[]{},`") == std::string_view::npos) return true;
    if (!edges_.empty()) return has_label && (is_number || line.find(':') != std::string_view::npos);
    return is_number || has_label ||
           (!has_names(instance_) && (is_letter(line.front()) || line.front() == '`'));
  }

  void add(FoundEdge found) { edges_.push_back({std::move(found), lines_.line()}); }

  LineReader lines_;
  const Instance& instance_;
  const EdgeFinder& finder_;
  std::vector<ListedEdge> edges_;
  bool only_a_number_ = false;
  std::vector<std::pair<std::uint64_t, std::string>> remarks_;  // each one's line, and why it is no edge
};

std::vector<ListedEdge> parse_tree_table(Source source, const CsvKind& kind, const EdgeFinder& finder,
                                         std::size_t most) {
  CsvReader table(std::move(source), kind);
  const EdgeColumns columns(table);
  std::vector<ListedEdge> edges;
  table.for_each_row(most_edges, [&](CsvRows& rows) {
    if (edges.size() < most) edges.push_back({finder.find(columns.mention(rows)), rows.line()});
  });
  return edges;
}

/// Solvers put a variable's value after its name. They differ in all else, so all else is passed over.
class ModelSolution {
 public:
  explicit ModelSolution(const Instance& instance) {
    for (std::uint32_t edge = 0; edge < instance.edges.size(); ++edge)
      edges_.emplace(choice_name(instance, edge), edge);
  }

  bool occurs_in(std::string_view text) const {
    bool occurs = false;
    for_each_value(text, [&](std::uint32_t, double) { occurs = true; });
    return occurs;
  }

  std::vector<ListedEdge> read(Source source, std::size_t most) const {
    // Ten times what solvers allow by default.
    constexpr double tolerance = 1e-4;
    LineReader lines(std::move(source), solution_format);
    std::vector<ListedEdge> chosen;
    while (chosen.size() < most && lines.next_line()) {
      if (lines.line() > most_conflicts) lines.fail("too long for a solution");
      for_each_value(lines.rest(), [&](std::uint32_t edge, double value) {
        if (std::abs(value) <= tolerance) return;
        const bool is_one = std::abs(value - 1) <= tolerance;
        chosen.push_back(
            {is_one ? FoundEdge{edge}
                    : FoundEdge{EdgeFinder::absent, fmt::format("the value {} is neither 0 nor 1", value)},
             lines.line()});
      });
    }
    return chosen;
  }

 private:
  template <class Take>
  void for_each_value(std::string_view text, const Take& take) const {
    const std::vector<std::string_view> words = split_words(text, " \t\r\n=,:");
    for (std::size_t i = 1; i < words.size(); ++i) {
      if (!words[i - 1].starts_with("x_")) continue;
      const auto edge = edges_.find(std::string(words[i - 1]));
      if (const auto value = parse_real(words[i]); value && edge != edges_.end()) take(edge->second, *value);
    }
  }

  std::unordered_map<std::string, std::uint32_t> edges_;
};

}  // namespace

std::vector<ListedEdge> parse_solution(Source source, const Instance& instance, const EdgeFinder& finder,
                                       std::size_t most) {
  const std::string start = peek_text(source);
  CsvKind table{{{"source", "target"}}, "a table of a tree needs the columns source and target, or id"};
  if (!instance.edge_ids.empty()) table.choices.push_back({"id"});
  if (is_table(start, table)) return parse_tree_table(std::move(source), table, finder, most);
  if (start.find("x_") != std::string::npos) {
    if (const ModelSolution model(instance); model.occurs_in(start))
      return model.read(std::move(source), most);
  }
  return EdgeListReader(std::move(source), instance, finder).read(most);
}

void write_solution(OutputFile& file, const Instance& instance, std::span<const std::uint32_t> tree) {
  if (has_names(instance)) {
    file.print("{},weight\n", edge_titles(instance));
    for (const std::uint32_t edge : tree)
      file.print("{},{}\n", edge_cells(instance, edge), edge_weight_text(instance, edge));
    return;
  }
  file.write(solution_format.banner());
  for (const std::uint32_t edge : tree) {
    const auto [u, v] = ends_in_file(instance, edge);
    file.print("{} {}\n", u, v);
  }
}

}  // namespace stabletree
