#include "core/io/csv/csv_reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "core/io/bytes/decoding.hpp"
#include "core/io/bytes/printable.hpp"
#include "core/io/text/line_blocks.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

static_assert(CsvSplitter::padding <= digits_read, "a block of lines has only so many spare bytes");

constexpr auto words_for_no_value = std::to_array<std::string_view>(
    {"",     "-",        "--",        "\u2013",    "\u2014", "?",       "na",        "n/a",
     "n.a.", "#n/a",     "<na>",      "nan",       "null",   "none",    "inf",       "+inf",
     "-inf", "infinity", "+infinity", "-infinity", "\u221E", "-\u221E", "infeasible"});

CsvHeader require_header(const Source& source, std::string_view start, const CsvKind& kind) {
  const auto header = likeliest_header(start, kind);
  if (!header) throw Error(fmt::format("{}:1: the file is empty; {}", source.name, kind.requirement));
  if (const auto missing = header->missing(kind); !missing.empty()) {
    const std::string row = fmt::format("{}", fmt::join(header->titles, std::string(1, header->separator)));
    throw Error(
        fmt::format("{}:{}: the header {} has no column '{}'; {}, separated by commas, semicolons or tabs",
                    source.name, header->line, excerpt(row), missing.front(), kind.requirement));
  }
  return *header;
}

}  // namespace

bool CsvRows::next() {
  while (splitter_.next()) {
    if (line() <= header_.line) continue;
    if (!splitter_.fault().empty()) fail(splitter_.fault());
    if (!holds_data()) continue;
    if (splitter_.fields().size() > header_.titles.size()) check_extra_fields();
    ++count_;
    return true;
  }
  return false;
}

bool CsvRows::holds_data() const {
  const auto& fields = splitter_.fields();
  const auto& titles = header_.titles;
  if (fields.front().empty() && std::ranges::all_of(fields, &std::string_view::empty)) return false;
  const bool may_be_remark = fields.size() == 1 && titles.size() > 1;
  if (may_be_remark && (fields.front().starts_with('#') || fields.front().starts_with("```"))) return false;
  return !skips_headers_ || !std::ranges::equal(fields, titles);
}

/// A row may end in empty cells. Anything else after the last title shows that its cells have slipped.
void CsvRows::check_extra_fields() const {
  const auto& fields = splitter_.fields();
  std::size_t named = header_.titles.size();
  while (header_.titles[named - 1].empty()) --named;
  if (std::ranges::all_of(std::span(fields).subspan(named), &std::string_view::empty)) return;
  fail(
      fmt::format("the row has {} cells, but the header has {}; a name or number that holds the separator "
                  "needs quotation marks",
                  fields.size(), header_.titles.size()));
}

std::string_view CsvRows::in_utf8(std::string_view field) {
  if (is_utf8(field)) return field;
  auto converted = from_windows_1252(field);
  if (!converted) fail(excerpt(field) + " is neither UTF-8 nor Windows-1252; save the table as UTF-8");
  return trimmed(splitter_.keep(std::move(*converted)));
}

Decimal CsvRows::decimal(CsvColumn column) {
  const auto number = parse_decimal(style_.standard_form(filled(column), line(), column.group_mark));
  if (!number) fail_on_number(column);
  return *number;
}

double CsvRows::real(CsvColumn column) {
  const auto number = parse_real(style_.standard_form(filled(column), line(), column.group_mark));
  if (!number) fail_on_number(column);
  return *number;
}

std::optional<double> CsvRows::optional_real(CsvColumn column) {
  if (std::ranges::count(words_for_no_value, lower_case(text(column))) > 0) return std::nullopt;
  return real(column);
}

void CsvRows::fail_on_empty(CsvColumn column) const {
  fail(fmt::format("the cell under {} is empty; fill it, or remove the row if it holds a total or a note",
                   column.name));
}

void CsvRows::fail_on_number(CsvColumn column) {
  fail(fmt::format("expected a number under {}, but found {}", column.name, excerpt(text(column))));
}

CsvReader::CsvReader(Source source, const CsvKind& kind)
    : start_(peek_text(source)),
      header_(require_header(source, start_, kind)),
      lines_(std::move(source), [separator = header_.separator](std::string_view text) {
        return whole_records(text, separator);
      }) {}

CsvColumn CsvReader::column(std::string_view name) const {
  const std::vector<std::size_t> places = header_.find(name);
  if (places.size() > 1) {
    fail_at(header_.line,
            fmt::format("columns {} and {} are both called {}; rename the one that is not meant",
                        places[0] + 1, places[1] + 1, name));
  }
  return places.empty() ? CsvColumn{name} : CsvColumn{name, places.front(), group_mark(places.front())};
}

char CsvReader::group_mark(std::size_t place) const {
  const PaddedLines lines(start_);
  for (CsvSplitter rows = lines.split(header_.separator); rows.next();) {
    if (rows.line() <= header_.line || place >= rows.fields().size()) continue;
    if (const char mark = NumberStyle::proved_group_mark(rows.fields()[place])) return mark;
  }
  return '\0';
}

void CsvReader::for_each_row(std::size_t most_rows, const std::function<void(CsvRows&)>& take) {
  read(
      most_rows, serial_loop, [](std::size_t) {},
      [&](std::size_t, CsvRows& rows) {
        while (rows.next()) take(rows);
      });
}

void CsvReader::read(std::size_t most_rows, const Loop& loop,
                     const std::function<void(std::size_t)>& expect_blocks,
                     const std::function<void(std::size_t, CsvRows&)>& parse) {
  LineBlocks text(lines_, false, loop);
  NumberStyle style;
  std::size_t row_count = 0;
  for (std::size_t first = 0; text.next_batch(); first += text.blocks().size()) {
    std::vector<std::pair<std::size_t, NumberStyle>> seen(text.blocks().size());
    expect_blocks(first + seen.size());
    text.parse([&](std::size_t i) {
      CsvRows rows(text.blocks()[i], header_, skips_headers_);
      parse(first + i, rows);
      seen[i] = {rows.count(), rows.number_style()};
      return rows.count() > 0;
    });
    for (const auto& [count, later] : seen) {
      row_count += count;
      style.append(later);
    }
    if (row_count > most_rows) fail_at(text.line(), fmt::format("the table has over {} rows", most_rows));
  }
  if (const auto doubt = style.doubt(header_.separator)) fail_at(doubt->line, doubt->cause);
}

}  // namespace stabletree
