#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace stabletree {

/// The columns by which a kind of table is known.
struct CsvKind {
  std::vector<std::vector<std::string_view>> choices;  ///< A header has all the columns of one of these.
  std::string_view requirement;                        ///< The same in words, for a message.
};

/// The row that names a table's columns. Letter case, spaces, punctuation and a unit in brackets do not
/// count.
struct CsvHeader {
  char separator = ',';
  std::uint64_t line = 0;
  std::vector<std::string> titles;

  /// The columns that have this name.
  std::vector<std::size_t> find(std::string_view name) const;

  /// The fewest columns that are missing from any of the kind's choices.
  std::vector<std::string_view> missing(const CsvKind& kind) const;
};

/// The first row near the start of a text that is a header of this kind under some separator; or else the
/// row that comes closest. Unset if all rows are empty.
std::optional<CsvHeader> likeliest_header(std::string_view start, const CsvKind& kind);

/// Whether the text has such a header, and not in a `#` comment.
bool is_table(std::string_view start, const CsvKind& kind);

}  // namespace stabletree
