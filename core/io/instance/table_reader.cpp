#include "core/io/instance/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/bytes/decoding.hpp"
#include "core/io/bytes/printable.hpp"
#include "core/io/csv/csv_reader.hpp"
#include "core/io/instance/conflict_table.hpp"
#include "core/io/instance/edge_lines.hpp"
#include "core/io/instance/instance_reader.hpp"
#include "core/io/names/edge_text.hpp"
#include "core/io/text/limits.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

CsvKind edge_table() {
  return {{{"source", "target", "weight"}}, "a table of edges needs the columns source, target and weight"};
}

/// The edges of one block.
struct EdgeRows {
  std::string names;  ///< Each row's source, target and id, end to end.
  std::vector<std::uint32_t> name_ends;
  std::vector<EdgeLine> lines;
};

class EdgeTableReader {
 public:
  EdgeTableReader(Source source, Instance& instance, const Loop& loop)
      : table_(std::move(source), edge_table()), id_(table_.column("id")), instance_(instance), loop_(loop) {}

  void read() {
    const std::vector<EdgeRows> parts = parse_rows();
    const NameIndex ends(gather(parts), loop_);
    require_one_spelling(ends);
    number_vertices(ends);
    set_weights(instance_, lines_, table_.lines(), loop_);
  }

  /// An edge must have its own id, or else its own ends.
  void require_distinct(const EdgeFinder& finder) const {
    const std::uint32_t repeat = id_ ? finder.ids().first_repeat() : finder.ends().first_repeat();
    if (repeat == EdgeFinder::absent) return;
    const std::uint32_t first =
        id_ ? finder.ids().first_of(repeat) : finder.ends().find(ends_in_file(instance_, repeat));
    table_.fail_at(
        lines_[repeat].line,
        fmt::format("the {} {} is repeated from line {}{}", id_ ? "id" : "edge", edge_text(instance_, repeat),
                    lines_[first].line, id_ ? "" : "; parallel edges need a column id"));
  }

 private:
  std::vector<EdgeRows> parse_rows() {
    const CsvColumn source = table_.column("source");
    const CsvColumn target = table_.column("target");
    const CsvColumn weight = table_.column("weight");
    return table_.parse_blocks(most_edges, loop_, [&](CsvRows& rows) {
      EdgeRows part;
      while (rows.next()) {
        for (const CsvColumn& column : {source, target, id_}) {
          if (column) part.names += rows.filled(column);
          part.name_ends.push_back(static_cast<std::uint32_t>(part.names.size()));
        }
        part.lines.push_back({rows.decimal(weight), rows.line()});
      }
      return part;
    });
  }

  /// Takes the ids and the lines. Returns the names of both ends of each edge.
  Buffer<std::string_view> gather(const std::vector<EdgeRows>& parts) {
    std::vector<std::size_t> starts{0};
    for (const EdgeRows& part : parts) starts.push_back(starts.back() + part.lines.size());
    const std::size_t count = starts.back();
    if (count == 0) table_.fail_at(table_.header().line, "the table has a header, but no edges");
    resize_in_parallel(loop_, instance_.edges, count);
    if (id_) resize_in_parallel(loop_, instance_.edge_ids, count);
    lines_.resize(count);
    Buffer<std::string_view> ends(2 * count);
    loop_(parts.size(), [&](std::size_t block) {
      const EdgeRows& part = parts[block];
      std::size_t start = 0;
      auto name = [&, end = part.name_ends.begin()]() mutable {
        const std::size_t begin = std::exchange(start, *end++);
        return std::string_view(part.names).substr(begin, start - begin);
      };
      for (std::size_t edge = starts[block]; edge < starts[block + 1]; ++edge) {
        ends[2 * edge] = name();
        ends[2 * edge + 1] = name();
        if (const std::string_view id = name(); id_) instance_.edge_ids[edge] = id;
        lines_[edge] = part.lines[edge - starts[block]];
      }
    });
    return ends;
  }

  /// A data frame may write one column as 1.0 and the other as 1, which as text would double the vertices.
  void require_one_spelling(const NameIndex& ends) const {
    const auto is_float = [](std::string_view name) {
      return name.ends_with(".0") && is_digits(name.substr(0, name.size() - 2));
    };
    const std::size_t floats = is_float(ends[0]) ? 0 : 1;
    std::optional<std::size_t> twin;
    for (std::size_t edge = 0; edge < lines_.size(); ++edge) {
      const std::string_view whole = ends[2 * edge + 1 - floats];
      if (!is_float(ends[2 * edge + floats]) || !is_digits(whole)) return;
      if (!twin && ends.find(std::string(whole) + ".0") != NameIndex::absent) twin = edge;
    }
    if (!twin) return;
    table_.fail_at(lines_[*twin].line,
                   fmt::format("one column writes a vertex as {0} and the other as {0}.0; names are text, so "
                               "write them alike",
                               ends[2 * *twin + 1 - floats]));
  }

  void number_vertices(const NameIndex& ends) {
    const auto firsts = collect<std::uint32_t>(loop_, 2 * lines_.size(), [&](std::size_t i, auto& out) {
      if (ends.first_of(i) == i) out.push_back(static_cast<std::uint32_t>(i));
    });
    if (firsts.size() > most_vertices) {
      table_.fail_at(lines_[firsts[most_vertices] / 2].line,
                     fmt::format("the table has over {} vertices", most_vertices));
    }
    instance_.vertices = static_cast<std::uint32_t>(firsts.size());
    const std::vector<std::uint32_t> numbers = vertex_numbers(ends, firsts);
    instance_.vertex_names.resize(firsts.size());
    Buffer<std::uint32_t> vertex_at(2 * lines_.size());
    for_each_index(loop_, firsts.size(), [&](std::size_t i) {
      vertex_at[firsts[i]] = numbers[i];
      instance_.vertex_names[numbers[i]] = ends[firsts[i]];
    });
    for_each_index(loop_, lines_.size(), [&](std::size_t edge) {
      instance_.edges[edge] = {vertex_at[ends.first_of(2 * edge)], vertex_at[ends.first_of(2 * edge + 1)]};
    });
  }

  /// Names that are the numbers from 0 or from 1 keep their order, so that a .gcc file and its tables are the
  /// same instance.
  std::vector<std::uint32_t> vertex_numbers(const NameIndex& ends, std::span<const std::uint32_t> firsts) {
    const std::uint32_t first = ends.find("0") == NameIndex::absent ? 1 : 0;
    std::vector<std::uint32_t> numbers(firsts.size());
    const auto others = sum_over<std::size_t>(loop_, firsts.size(), [&](std::size_t i) {
      const std::string_view name = ends[firsts[i]];
      const bool is_plain = is_digits(name) && (name.size() == 1 || name.front() != '0');
      numbers[i] = (is_plain ? parse_vertex(name) : std::nullopt).value_or(UINT32_MAX) - first;
      return numbers[i] >= firsts.size();
    });
    if (others > 0) std::iota(numbers.begin(), numbers.end(), 0U);
    instance_.first_vertex = others > 0 ? 0 : first;
    return numbers;
  }

  CsvReader table_;
  CsvColumn id_;
  Instance& instance_;
  const Loop& loop_;
  Buffer<EdgeLine> lines_;
};

}  // namespace

Instance parse_tables(Source edges, std::optional<Source> conflicts, const Loop& loop) {
  Instance instance;
  instance.name = name_from_path(edges.name);
  std::optional<EdgeTableReader> reader(std::in_place, std::move(edges), instance, loop);
  reader->read();
  EdgeFinder finder(instance, loop);
  if (instance.edge_ids.empty()) finder.index_ends(loop);
  reader->require_distinct(finder);
  reader.reset();
  if (conflicts) instance.conflicts = parse_conflict_table(std::move(*conflicts), instance, finder, loop);
  return instance;
}

bool holds_edge_table(Source& source) {
  const std::string start = peek_text(source);
  if (is_table(start, edge_table())) return true;
  // A table whose header is wrong should get a message about that.
  const std::string extension = extension_of(source.name);
  return (extension == ".csv" && start.find_first_of(",;") != std::string::npos) ||
         (extension == ".tsv" && start.find('\t') != std::string::npos);
}

}  // namespace stabletree
