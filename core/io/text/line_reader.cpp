#include "core/io/text/line_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <utility>

#include "core/io/bytes/decoding.hpp"
#include "core/io/bytes/printable.hpp"
#include "core/io/text/words.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {
namespace {

// A block stays in the second-level cache between being read and being parsed.
constexpr std::size_t block_size = std::size_t{1} << 16U;
constexpr std::size_t longest_line = std::size_t{1} << 20U;
constexpr std::string_view banner_start = "# stabletree ";

/// Overwrites each `from` with `to`, which is as long.
void replace_all(std::span<char> text, std::string_view from, std::string_view to) {
  const std::string_view view(text.data(), text.size());
  for (auto place = view.find(from); place != std::string_view::npos; place = view.find(from, place + 1)) {
    to.copy(&text[place], to.size());
  }
}

}  // namespace

std::string Format::banner() const { return fmt::format("{}{} {}\n", banner_start, kind, version); }

std::optional<double> parse_real(std::string_view text) {
  if (!parse_decimal(text)) return std::nullopt;
  double value = 0;
  const char* start = text.data() + (text.starts_with('+') ? 1 : 0);
  if (std::from_chars(start, text.data() + text.size(), value).ec != std::errc{}) return std::nullopt;
  return value;
}

LineReader::LineReader(Source source, Format format) : LineReader(std::move(source), RecordEnds()) {
  if (refill()) check_banner(format);
}

LineReader::LineReader(Source source, RecordEnds record_ends)
    : source_(std::move(source)), record_ends_(std::move(record_ends)) {
  try {
    source_ = decoded(source_);
  } catch (const Error& error) {
    fail(error.what());
  }
}

void LineReader::check_banner(Format format) {
  at_line_end();
  std::string_view line(cursor_, std::find(cursor_, lines_end_, '\n'));
  if (!line.starts_with(banner_start)) return;
  line = line.substr(0, line.find_last_not_of(" \t") + 1);
  const std::string_view claim = line.substr(std::min(banner_start.size(), line.size()));
  const std::size_t space = claim.find(' ');
  const bool is_banner = space != std::string_view::npos &&
                         claim.find_first_not_of("0123456789", space + 1) == std::string_view::npos;
  const std::string expected = fmt::format("{} {}", format.kind, format.version);
  if (is_banner && claim != expected) {
    fail(fmt::format("the file's format is {}, but '{}' is needed here", excerpt(claim), expected));
  }
}

bool LineReader::next_line() {
  for (std::uint64_t skipped = 0; skipped <= most_skipped_lines; ++skipped) {
    if (inside_line_) cursor_ = (*cursor_ == '\n' ? cursor_ : std::find(cursor_, lines_end_, '\n')) + 1;
    inside_line_ = cursor_ != lines_end_ || refill();
    if (!inside_line_) return false;
    ++line_;
    if (!at_line_end()) return true;
  }
  fail_on_skipped_lines(line_);
}

void LineReader::fail_on_skipped_lines(std::uint64_t line) const {
  fail_at(line, fmt::format("more than {} lines in a row are blank or comments", most_skipped_lines));
}

std::optional<LineReader> LineReader::split_off(bool with_present_line) {
  if (inside_line_ && !with_present_line) cursor_ = std::find(cursor_, lines_end_, '\n') + 1;
  inside_line_ = false;
  LineReader part(source_.name);
  part.record_ends_ = record_ends_;
  if (cursor_ == lines_end_ && !read_lines()) {
    part.fault_ = std::exchange(fault_, {});
    return part.fault_.empty() ? std::nullopt : std::optional(std::move(part));
  }
  part.cursor_ = cursor_;
  part.lines_end_ = part.data_end_ = lines_end_;
  part.buffer_ = std::exchange(buffer_, {lines_end_, data_end_});
  cursor_ = lines_end_ = buffer_.data();
  data_end_ = cursor_ + buffer_.size();
  return part;
}

void LineReader::blank_out_marks() {
  const std::span lines(buffer_.data(), lines_end_ - buffer_.data());
  replace_all(lines, byte_order_mark, "   ");
  replace_all(lines, no_break_space, "  ");
}

std::uint64_t LineReader::prepare() {
  if (!record_ends_) blank_out_marks();
  // In runs that a byte can count, so that the loop takes whole vectors.
  constexpr std::ptrdiff_t run = 240;
  std::uint64_t count = 0;
  for (const char* next = cursor_; next != lines_end_;) {
    std::uint8_t some = 0;
    for (const char* end = next + std::min(run, lines_end_ - next); next != end; ++next)
      some += *next == '\n' ? 1 : 0;
    count += some;
  }
  return count;
}

std::string_view LineReader::text() const {
  if (!fault_.empty()) fail_at(line_ + 1, fault_);
  return {cursor_, lines_end_};
}

std::size_t LineReader::count_records() {
  const char* const start = cursor_;
  std::size_t count = 0;
  for (; cursor_ != lines_end_; cursor_ += std::string_view(cursor_, lines_end_).find('\n') + 1)
    count += at_line_end() ? 0 : 1;
  cursor_ = start;
  return count;
}

bool LineReader::refill() {
  if (!ended_ && read_lines()) {
    blank_out_marks();
    return true;
  }
  if (!fault_.empty()) fail_at(line_ + 1, fault_);
  return false;
}

/// Reads until the buffer holds a whole line. False at the end of the file, or at a fault.
bool LineReader::read_lines() {
  auto size = static_cast<std::size_t>(data_end_ - lines_end_);
  if (size > 0) std::memmove(buffer_.data(), lines_end_, size);
  std::size_t whole = 0;
  while (whole == 0 && !ended_) {
    if (size > longest_line) {
      fault_ = fmt::format("the line is over {} bytes long{}", longest_line,
                           record_ends_ ? ", or a quotation mark is never closed" : "");
    }
    buffer_.resize(std::max(buffer_.size(), size + block_size + digits_read));
    const std::size_t count = fault_.empty() ? read_block(&buffer_[size]) : 0;
    if (!fault_.empty()) {
      ended_ = true;
      size = 0;
    }
    const std::size_t last = std::string_view(&buffer_[size], count).rfind('\n');
    if (last != std::string_view::npos) whole = size + last + 1;
    if (whole > 0 && record_ends_) whole = record_ends_({buffer_.data(), whole});
    size += count;
    if (ended_ && size > 0) {
      buffer_[size] = '\n';
      whole = ++size;
    }
  }
  cursor_ = buffer_.data();
  lines_end_ = cursor_ + whole;
  data_end_ = cursor_ + size;
  return whole > 0;
}

/// Reads at most one block, and turns its CR and CRLF into LF.
std::size_t LineReader::read_block(char* place) {
  std::size_t count = 0;
  try {
    count = source_.read({place, block_size});
  } catch (const Error& error) {
    fault_ = error.what();
  }
  ended_ = count == 0;
  if (!after_return_ && std::memchr(place, '\r', count) == nullptr) return count;
  std::size_t kept = 0;
  bool after_return = after_return_;
  for (const char letter : std::span(place, count)) {
    if (!after_return || letter != '\n') place[kept++] = letter == '\r' ? '\n' : letter;
    after_return = letter == '\r';
  }
  after_return_ = after_return;
  return kept;
}

std::string_view LineReader::rest() {
  if (at_line_end()) return {};
  const char* end = cursor_;
  while (*end != '\n' && *end != '#') ++end;
  while (is_blank(end[-1])) --end;
  return {cursor_, end};
}

std::string_view LineReader::word(std::string_view what) {
  if (at_line_end()) fail(fmt::format("the line ends where {} should be", what));
  const char* start = cursor_;
  while (!ends_field(*cursor_)) ++cursor_;
  return {start, cursor_};
}

Decimal LineReader::to_decimal(std::string_view text, std::string_view what) const {
  if (const auto number = parse_decimal(text)) return *number;
  std::string_view hint;
  if (text.find_first_of(",;") != std::string_view::npos) {
    hint = "; write decimals with a point, not a comma, and put only spaces between numbers";
  } else if (text.find('\0') != std::string_view::npos) {
    hint = "; this is not a text file";
  }
  fail(fmt::format("expected {}, but {} is not a finite number{}", what, excerpt(text), hint));
}

std::uint32_t LineReader::unusual_integer(std::string_view what, std::uint32_t largest) {
  const std::string_view text = word(what);
  const Decimal number = to_decimal(text, what);
  if (number.negative) fail(fmt::format("expected {}, but {} is negative", what, excerpt(text)));
  const auto value = to_fixed_point(number, 0, largest);
  if (!value) fail(fmt::format("expected {}, but {} is above the limit of {}", what, excerpt(text), largest));
  if (value->rounded) fail(fmt::format("expected {}, but {} is not a whole number", what, excerpt(text)));
  return static_cast<std::uint32_t>(value->units);
}

Decimal LineReader::decimal(std::string_view what) { return to_decimal(word(what), what); }

double LineReader::real(std::string_view what) {
  const std::string_view text = word(what);
  to_decimal(text, what);
  const auto value = parse_real(text);
  if (!value) fail(fmt::format("expected {}, but {} is out of range", what, excerpt(text)));
  return *value;
}

void LineReader::fail_on_extra_field(std::string_view layout) {
  fail(fmt::format("expected {}, but the line goes on with {}", layout, excerpt(rest())));
}

void LineReader::fail_at(std::uint64_t line, std::string_view cause) const {
  throw Error(fmt::format("{}:{}: {}", source_.name, std::max<std::uint64_t>(line, 1), cause));
}

}  // namespace stabletree
