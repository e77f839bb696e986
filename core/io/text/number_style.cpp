#include "core/io/text/number_style.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/bytes/printable.hpp"
#include "core/io/text/decimal.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

/// Whether this is a whole number with the mark before each full group of three digits but the first.
bool is_grouped(std::string_view text, char mark) {
  constexpr std::size_t group = 3;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  while (text.size() > group + 1 && text[text.size() - group - 1] == mark &&
         is_digits(text.substr(text.size() - group))) {
    text.remove_suffix(group + 1);
  }
  return text.size() <= group && is_digits(text) && text.front() != '0';
}

}  // namespace

char NumberStyle::proved_group_mark(std::string_view text) {
  const std::size_t first = text.find_first_of(".,");
  return first != text.find_last_of(".,") && parse_decimal(NumberStyle().standard_form(text, 1)) ? text[first]
                                                                                                 : '\0';
}

std::string_view NumberStyle::standard_form(std::string_view text, std::uint64_t line, char group_mark) {
  if (group_mark != '\0' && is_grouped(text, group_mark))
    return standard_ = replaced(text, {&group_mark, 1}, "");
  std::size_t points = 0;
  bool is_standard = true;
  for (const char letter : text) {
    points += letter == '.' ? 1 : 0;
    is_standard &= static_cast<signed char>(letter) > ',' || letter == '+';
  }
  is_standard &= points <= 1;
  std::optional<Form> form = whole;
  if (!is_standard) {
    form = rewrite(text);
  } else if (points == 1) {
    form = is_grouped(text, '.') ? point_or_group : point;
  }
  if (form && !first_[*form]) first_[*form] = {line, std::string(text)};
  return is_standard || !form ? text : standard_;
}

std::optional<NumberStyle::Form> NumberStyle::rewrite(std::string_view text) {
  std::string& number = standard_ = text;
  if (std::ranges::any_of(text, [](char letter) { return (letter & 0x80) != 0 || letter == '\''; })) {
    number = replaced(number, "\u2212", "-");
    for (const char* gap : {"\u00A0", "\u202F", "\u2009", "\u2019", "'"}) number = replaced(number, gap, " ");
  }
  // The decimal mark is the last point or comma, unless that is repeated.
  std::size_t mark = number.find_last_of(".,");
  if (mark == std::string::npos || number.find(number[mark]) != mark) mark = number.size();
  const char decimal_mark = number[mark];
  const std::size_t gap = number.find_first_of("., ");
  const char group_mark = gap < mark ? number[gap] : '\0';
  if (group_mark != '\0' && !is_grouped(std::string_view(number).substr(0, mark), group_mark))
    return std::nullopt;
  const bool may_be_group = decimal_mark != '\0' && is_grouped(number, decimal_mark);
  if (decimal_mark != '\0') number[mark] = '.';
  const auto whole_end = number.begin() + static_cast<std::ptrdiff_t>(mark);
  if (group_mark != '\0') number.erase(std::remove(number.begin(), whole_end, group_mark), whole_end);
  if (decimal_mark == '.' || group_mark == ',') return may_be_group ? point_or_group : point;
  if (decimal_mark == ',' || group_mark == '.') return may_be_group ? comma_or_group : comma;
  return whole;
}

void NumberStyle::append(const NumberStyle& later) {
  for (std::size_t form = 0; form < form_count; ++form) {
    if (!first_[form]) first_[form] = later.first_[form];
  }
}

std::optional<NumberStyle::Doubt> NumberStyle::doubt(char separator) const {
  const Example& with_point = first_[first_[point] ? point : point_or_group];
  const Example& with_comma = first_[first_[comma] ? comma : comma_or_group];
  if (with_point && with_comma) {
    const auto& [early, late] = std::minmax(
        with_point, with_comma, [](const Example& a, const Example& b) { return a.line < b.line; });
    return Doubt{late.line, fmt::format("{} here and {} on line {} do not agree on the decimal mark; use one "
                                        "mark, and no separator of thousands",
                                        excerpt(late.text), excerpt(early.text), early.line)};
  }
  // Spreadsheets separate fields by semicolons where the comma is the decimal mark and the point groups
  // digits.
  const bool comma_in_doubt = with_comma && !first_[comma] && separator != ';';
  const bool point_in_doubt = with_point && !first_[point] && separator == ';' && first_[whole];
  if (!comma_in_doubt && !point_in_doubt) return std::nullopt;
  const auto& [line, text] = comma_in_doubt ? with_comma : with_point;
  return Doubt{line,
               fmt::format("{} may have decimals or a separator of thousands; write {}0 for the one, or "
                           "save the table without such separators",
                           excerpt(text), printable(text))};
}

}  // namespace stabletree
