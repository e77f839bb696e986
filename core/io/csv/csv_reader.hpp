// The one reader of tables, as spreadsheets and data frames save them. Every fault is thrown as an `Error`
// that reads "file:line: cause".
#pragma once

#include <functional>
#include <optional>

#include "core/io/csv/csv_header.hpp"
#include "core/io/csv/csv_syntax.hpp"
#include "core/io/text/line_reader.hpp"
#include "core/io/text/number_style.hpp"
#include "core/support/loop.hpp"

namespace stabletree {

struct CsvColumn {
  std::string_view name;
  std::size_t place = SIZE_MAX;
  char group_mark = '\0';  ///< What its first rows prove to separate thousands, if anything.

  /// Whether the table has it. All cells of one that it lacks are empty.
  explicit operator bool() const { return place != SIZE_MAX; }
};

/// The rows of one block of a table.
class CsvRows {
 public:
  CsvRows(const LineReader& block, const CsvHeader& header, bool skips_headers)
      : block_(block),
        header_(header),
        skips_headers_(skips_headers),
        splitter_(block.text(), header.separator, block.line()) {}

  /// Moves to the next row that holds data. False at the end of the block.
  bool next();

  std::uint64_t line() const { return splitter_.line(); }
  std::size_t count() const { return count_; }
  const NumberStyle& number_style() const { return style_; }

  /// In UTF-8, and valid as long as this object.
  std::string_view text(CsvColumn column) {
    if (column.place >= splitter_.fields().size()) return {};
    const std::string_view field = splitter_.fields()[column.place];
    return unguarded(splitter_.is_ascii() ? field : in_utf8(field));
  }

  /// The same, but it may not be empty.
  std::string_view filled(CsvColumn column) {
    const std::string_view cell = text(column);
    if (cell.empty()) fail_on_empty(column);
    return cell;
  }

  Decimal decimal(CsvColumn column);
  /// The nearest double, which must be finite.
  double real(CsvColumn column);
  /// Unset for an empty cell, and for what people write instead, such as "-", "NA" or "inf".
  std::optional<double> optional_real(CsvColumn column);

  [[noreturn]] void fail(std::string_view cause) const { fail_at(line(), cause); }
  [[noreturn]] void fail_at(std::uint64_t line, std::string_view cause) const { block_.fail_at(line, cause); }

 private:
  bool holds_data() const;
  void check_extra_fields() const;
  std::string_view in_utf8(std::string_view field);
  [[noreturn]] void fail_on_empty(CsvColumn column) const;
  [[noreturn]] void fail_on_number(CsvColumn column);

  const LineReader& block_;
  const CsvHeader& header_;
  bool skips_headers_;
  CsvSplitter splitter_;
  NumberStyle style_;
  std::size_t count_ = 0;
};

class CsvReader {
 public:
  /// Finds the header, and with it the separator.
  CsvReader(Source source, const CsvKind& kind);

  /// `name` is in lower case. Fails if several columns have it.
  CsvColumn column(std::string_view name) const;

  const CsvHeader& header() const { return header_; }

  /// Files that were joined end to end repeat their header, so such a row is skipped unless this is called.
  void take_repeated_header_as_data() { skips_headers_ = false; }

  /// What `parse(CsvRows&)` returns for each block of rows, which it gets in parallel. Call it once.
  template <class Parse>
  auto parse_blocks(std::size_t most_rows, const Loop& loop, const Parse& parse) {
    std::vector<std::invoke_result_t<Parse, CsvRows&>> parts;
    read(
        most_rows, loop, [&](std::size_t count) { parts.resize(count); },
        [&](std::size_t block, CsvRows& rows) { parts[block] = parse(rows); });
    return parts;
  }

  /// Or else this, which takes the rows in order.
  void for_each_row(std::size_t most_rows, const std::function<void(CsvRows&)>& take);

  const LineReader& lines() const { return lines_; }
  [[noreturn]] void fail_at(std::uint64_t line, std::string_view cause) const { lines_.fail_at(line, cause); }

 private:
  char group_mark(std::size_t place) const;
  void read(std::size_t most_rows, const Loop& loop, const std::function<void(std::size_t)>& expect_blocks,
            const std::function<void(std::size_t, CsvRows&)>& parse);

  std::string start_;
  CsvHeader header_;
  LineReader lines_;
  bool skips_headers_ = true;
};

}  // namespace stabletree
