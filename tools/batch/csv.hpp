#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stabletree::cli {

/// A line of a CSV file, by the names in the file's header. Blanks around a field are dropped.
class CsvRecord {
 public:
  CsvRecord(std::string place, std::map<std::string, std::string, std::less<>> fields)
      : place_(std::move(place)), fields_(std::move(fields)) {}

  bool has(std::string_view column) const { return fields_.contains(column); }

  /// Undoes `csv_text`. Empty if there is no such column.
  std::string text(std::string_view column) const;

  /// Unset if the field is empty or absent. Throws `Error` if it is not a finite number.
  std::optional<double> number(std::string_view column) const;

  /// Throws an `Error` that reads "file:line: cause".
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string place_;
  std::map<std::string, std::string, std::less<>> fields_;
};

/// `name` is the file's, for messages. Throws `Error`.
std::vector<CsvRecord> parse_csv(std::string_view content, std::string_view name);

/// A field on one line that a spreadsheet takes for text, never for a formula.
std::string csv_text(std::string_view text);

}  // namespace stabletree::cli
