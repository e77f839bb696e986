#include "core/io/csv/csv_header.hpp"

#include <algorithm>
#include <tuple>

#include "core/io/csv/csv_syntax.hpp"
#include "core/io/text/words.hpp"

namespace stabletree {
namespace {

// More than any title and notes that people put above a table.
constexpr std::uint64_t last_header_line = 100;

/// "Lower bound (km)" and "lower_bound" both give "lowerbound".
std::string bare_title(std::string_view title) {
  std::string bare = lower_case(title.substr(0, title.find_first_of("([")));
  std::erase_if(bare,
                [](char letter) { return std::string_view(" \n_-.:#*'").find(letter) != std::string::npos; });
  return bare;
}

}  // namespace

std::vector<std::size_t> CsvHeader::find(std::string_view name) const {
  const std::string bare_name = bare_title(name);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> similar;
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (bare_title(titles[i]) == bare_name) (lower_case(titles[i]) == name ? exact : similar).push_back(i);
  }
  return exact.empty() ? similar : exact;
}

std::vector<std::string_view> CsvHeader::missing(const CsvKind& kind) const {
  std::optional<std::vector<std::string_view>> fewest;
  for (std::vector<std::string_view> names : kind.choices) {
    std::erase_if(names, [&](std::string_view name) { return !find(name).empty(); });
    if (!fewest || names.size() < fewest->size()) fewest = std::move(names);
  }
  return *fewest;
}

std::optional<CsvHeader> likeliest_header(std::string_view start, const CsvKind& kind) {
  const PaddedLines lines(start);
  std::optional<CsvHeader> best;
  std::tuple<std::size_t, bool, std::uint64_t, std::ptrdiff_t> best_rank;
  for (const char separator : {',', ';', '\t'}) {
    CsvSplitter rows = lines.split(separator);
    while (rows.next() && rows.line() <= last_header_line) {
      const auto& fields = rows.fields();
      if (std::ranges::all_of(fields, &std::string_view::empty)) continue;
      CsvHeader header{separator, rows.line(), {fields.begin(), fields.end()}};
      const std::size_t missing = header.missing(kind).size();
      const std::tuple rank(missing, fields.front().starts_with('#'), rows.line(), -std::ssize(fields));
      if (!best || rank < best_rank) {
        best = std::move(header);
        best_rank = rank;
      }
      if (missing == 0 && !fields.front().starts_with('#')) break;
    }
  }
  return best;
}

bool is_table(std::string_view start, const CsvKind& kind) {
  const auto header = likeliest_header(start, kind);
  return header && header->missing(kind).empty() && !header->titles.front().starts_with('#');
}

}  // namespace stabletree
