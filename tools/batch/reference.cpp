#include "tools/batch/reference.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/io/instance_reader.hpp"
#include "tools/batch/csv.hpp"
#include "tools/batch/files.hpp"

namespace stabletree::cli {
namespace {

constexpr std::array lower_columns{"optimum", "lower_bound", "listed_lower"};
constexpr std::array upper_columns{"optimum", "upper_bound", "listed_upper", "best_tree"};

/// Measured like the gap of a result.
std::optional<double> relative_gap(std::optional<double> low, std::optional<double> high) {
  if (!low || !high) return std::nullopt;
  return *high == *low ? 0 : (*high - *low) / std::max(std::abs(*high), std::abs(*low));
}

}  // namespace

Reference::Reference(const std::filesystem::path& path) {
  if (path.empty()) return;
  for (const CsvRecord& record : parse_csv(read_text(path), path.string())) {
    const auto has = [&](const char* column) { return record.has(column); };
    if (!has("instance") ||
        (std::ranges::none_of(lower_columns, has) && std::ranges::none_of(upper_columns, has))) {
      record.fail("a reference needs the column instance, and optimum, lower_bound or upper_bound");
    }
    auto& [lower, upper] = known_[record.text("instance")];
    for (const char* column : lower_columns) {
      if (const auto value = record.number(column)) lower = std::max(*value, lower.value_or(*value));
    }
    for (const char* column : upper_columns) {
      if (const auto value = record.number(column)) upper = std::min(*value, upper.value_or(*value));
    }
  }
}

void Reference::annotate(Row& row) const {
  auto found = known_.find(name_from_path(row.file));
  if (found == known_.end()) found = known_.find(row.instance);
  const Known known = found == known_.end() ? Known{} : found->second;
  row.known_lower = known.lower;
  row.known_upper = known.upper;
  row.lower_gap = relative_gap(row.lower_bound, known.lower);
  row.upper_gap = relative_gap(known.upper, row.upper_bound);
}

}  // namespace stabletree::cli
