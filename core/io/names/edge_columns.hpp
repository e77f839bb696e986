#pragma once

#include "core/io/csv/csv_reader.hpp"
#include "core/io/names/edge_finder.hpp"

namespace stabletree {

/// The columns by which a table of a tree or of multipliers names the edges of an instance.
class EdgeColumns {
 public:
  explicit EdgeColumns(const CsvReader& table)
      : id_(table.column("id")), source_(table.column("source")), target_(table.column("target")) {}

  EdgeMention mention(CsvRows& rows) const {
    if (!source_ || !target_) return {rows.filled(id_)};
    return {rows.text(id_), rows.filled(source_), rows.filled(target_)};
  }

 private:
  CsvColumn id_;
  CsvColumn source_;
  CsvColumn target_;
};

}  // namespace stabletree
