#include "core/io/instance/instance_header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "core/io/bytes/printable.hpp"
#include "core/io/text/limits.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

struct Field {
  std::string text;
  std::uint64_t line = 0;
};

bool is_number(std::string_view word) { return parse_decimal(word).has_value(); }

/// A name may be a number too. A fourth number shows that, if the first had a line to itself.
bool first_is_name(const std::vector<Field>& fields, const std::vector<std::string_view>& next_line) {
  if (fields.empty() || fields.size() + next_line.size() != 4 || !is_number(next_line.front())) return false;
  return fields.size() == 1 || fields[0].line != fields[1].line;
}

InstanceHeader::Count to_count(const LineReader& lines, const Field& field, std::string_view things,
                               std::uint32_t largest) {
  const auto number = parse_decimal(field.text);
  if (number && !number->negative) {
    const auto count = to_fixed_point(*number, 0, largest);
    if (!count) {
      lines.fail_at(field.line,
                    fmt::format("{} {} are above the limit of {}", excerpt(field.text), things, largest));
    }
    if (!count->rounded) return {static_cast<std::uint32_t>(count->units), field.line};
  }
  lines.fail_at(field.line,
                fmt::format("expected the number of {}, but found {}", things, excerpt(field.text)));
}

}  // namespace

InstanceHeader read_instance_header(LineReader& lines) {
  if (!lines.next_line()) lines.fail("the file is empty, or holds only comments");
  InstanceHeader header;
  header.has_body = true;
  const auto first_words = split_words(lines.rest());
  if (!std::all_of(first_words.begin(), first_words.end(), is_number)) {
    if (lines.rest().find('\0') != std::string_view::npos) lines.fail("this is not a text file");
    header.name = printable(lines.rest());
    header.has_body = lines.next_line();
  }

  const bool has_plain_name = header.name.has_value();
  std::vector<Field> fields;
  for (; header.has_body; header.has_body = lines.next_line()) {
    const auto words = split_words(lines.rest());
    if (!header.name && first_is_name(fields, words)) {
      header.name = fields.front().text;
      fields.erase(fields.begin());
    }
    if (fields.size() == 3) break;
    if (fields.size() + words.size() > 3) {
      lines.fail(fmt::format("expected the numbers of vertices, edges and conflicts, but found {}",
                             excerpt(lines.rest())));
    }
    for (const std::string_view word : words) fields.push_back({std::string(word), lines.line()});
  }
  if (fields.size() < 3) lines.fail("the file ends before the numbers of vertices, edges and conflicts");
  // With nothing after it, the fourth number was rather the start of the first edge.
  if (header.name && !has_plain_name && !header.has_body) lines.fail("the file ends inside its first edge");

  header.vertices = to_count(lines, fields[0], "vertices", most_vertices);
  header.edges = to_count(lines, fields[1], "edges", most_edges);
  header.conflicts = to_count(lines, fields[2], "conflicts", most_conflicts);
  if (header.vertices.value == 0) lines.fail_at(header.vertices.line, "a graph needs at least one vertex");
  return header;
}

}  // namespace stabletree
