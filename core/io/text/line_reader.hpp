#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "core/io/bytes/source.hpp"
#include "core/io/text/decimal.hpp"
#include "core/io/text/digits.hpp"

namespace stabletree {

/// One of our text formats. A file may say which it is in a first line `# stabletree KIND VERSION`.
struct Format {
  std::string_view kind;
  int version = 1;

  /// That line, with its newline.
  std::string banner() const;
};

/// Enough to comment out every conflict of a very large file, and still an end to an endless empty stream.
inline constexpr std::uint64_t most_skipped_lines = 20'000'000;

/// The double nearest to a number that `parse_decimal` accepts. Unset for another text, or one out of range.
std::optional<double> parse_real(std::string_view text);

/// Streams the fields of a text file, line by line and in constant memory. It is the one place that knows how
/// people save text: encodings, gzip, line ends, blanks and `#` comments. Every fault is thrown as an `Error`
/// that reads "file:line: cause". A parameter `what` names the expected field, as in "a vertex".
class LineReader {
 public:
  /// Refuses a file whose first line names another format or version.
  LineReader(Source source, Format format);

  /// How many bytes of a text, which starts with a record, are whole records.
  using RecordEnds = std::function<std::size_t(std::string_view)>;
  /// For a syntax whose records may span lines. Each reader that is split off holds whole records, as `text`.
  LineReader(Source source, RecordEnds record_ends);

  LineReader(LineReader&&) = default;
  LineReader& operator=(LineReader&&) = default;

  /// Hands the lines that it holds, from the present one if that is unread, to a reader of their own, for a
  /// task to parse. Later calls read on. Unset at the end of the file. A fault in reading is thrown by the
  /// new reader.
  std::optional<LineReader> split_off(bool with_present_line);

  /// Makes such a reader ready, and returns how many lines it has.
  std::uint64_t prepare();
  /// Those lines. `digits_read` more bytes are readable.
  std::string_view text() const;
  /// How many of those have a field.
  std::size_t count_records();
  void start_after(std::uint64_t line) { line_ = line; }

  /// Moves to the next line that has a field. False at the end of the file.
  bool next_line();

  /// From 1. At the end of the file, its last line.
  std::uint64_t line() const { return line_; }

  bool at_line_end() {
    while (is_blank(*cursor_)) ++cursor_;
    return *cursor_ == '\n' || *cursor_ == '#';
  }

  /// What is left of the line, without its comment and outer blanks. Nothing is consumed.
  std::string_view rest();

  /// Valid until the next line.
  std::string_view word(std::string_view what);

  /// A whole number from 0 to `largest`, however it is written: 12, 12.0 or 1.2e1.
  std::uint32_t integer(std::string_view what, std::uint32_t largest = UINT32_MAX) {
    while (is_blank(*cursor_)) ++cursor_;
    const auto [value, length] = leading_digits(cursor_);
    if (length == 0 || value > largest || !ends_field(cursor_[length])) return unusual_integer(what, largest);
    cursor_ += length;
    return value;
  }

  Decimal decimal(std::string_view what);

  /// The nearest double, which must be finite.
  double real(std::string_view what);

  /// Fails if the line has another field. `layout` names the whole line, as in "an edge 'u v weight'".
  void end_line(std::string_view layout) {
    if (!at_line_end()) fail_on_extra_field(layout);
  }

  [[noreturn]] void fail_on_skipped_lines(std::uint64_t line) const;
  [[noreturn]] void fail(std::string_view cause) const { fail_at(line_, cause); }
  [[noreturn]] void fail_at(std::uint64_t line, std::string_view cause) const;

 private:
  // Ctrl-Z ends a file from DOS.
  static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t' || letter == '\f' || letter == '\v' || letter == '\x1A';
  }
  static bool ends_field(char letter) { return is_blank(letter) || letter == '\n' || letter == '#'; }

  explicit LineReader(std::string name) : source_{std::move(name), nullptr}, ended_(true) {}
  bool refill();
  bool read_lines();
  void blank_out_marks();
  std::size_t read_block(char* place);
  void check_banner(Format format);
  std::uint32_t unusual_integer(std::string_view what, std::uint32_t largest);
  Decimal to_decimal(std::string_view text, std::string_view what) const;
  [[noreturn]] void fail_on_extra_field(std::string_view layout);

  Source source_;
  RecordEnds record_ends_;  // empty where a record is a line
  // The buffer holds whole lines, each ending in '\n', up to `lines_end_`; then the start of one more.
  std::vector<char> buffer_;
  const char* cursor_ = nullptr;
  const char* lines_end_ = nullptr;
  const char* data_end_ = nullptr;
  std::uint64_t line_ = 0;
  bool inside_line_ = false;
  bool after_return_ = false;
  bool ended_ = false;
  std::string fault_;  // in reading, to be thrown when its line is reached
};

}  // namespace stabletree
