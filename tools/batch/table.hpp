#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tools/batch/row.hpp"

namespace stabletree::cli {

/// Plain text, to be escaped by each format.
struct TableColumn {
  std::string title;
  bool numeric = false;
  std::vector<std::string> cells;
};

using Table = std::vector<TableColumn>;

/// There must be a cell for each column.
void add_row(Table& table, std::vector<std::string> cells);

/// The results as people read them. Columns that say nothing are left out.
Table results_table(std::span<const Row> rows);

/// Exact, so that a printed bound is still a bound; "-" for none.
std::string number_text(std::optional<double> value);

std::string csv_table(const Table& table);
std::string markdown_table(const Table& table);

/// A tabular for the package booktabs.
std::string latex_table(const Table& table);

}  // namespace stabletree::cli
