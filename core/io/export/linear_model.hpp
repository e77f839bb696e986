#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/io/bytes/output_file.hpp"

namespace stabletree {

/// A mixed binary program for other solvers: minimise over non-negative columns, of which there is at least
/// one.
struct LinearModel {
  enum class Sense { equal, at_most };

  struct Column {
    std::string name;
    std::string cost = "0";  ///< As text, so that a decimal stays exact.
    bool binary = false;
  };
  struct Term {
    std::uint32_t column;
    std::int32_t coefficient;
  };
  struct Row {
    std::string name;
    std::vector<Term> terms;
    Sense sense;
    std::int32_t right_side;
  };

  std::vector<std::string> comments;  ///< The first lines of the file.
  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// The CPLEX LP format.
void write_lp(OutputFile& file, const LinearModel& model);

/// Free MPS.
void write_mps(OutputFile& file, const LinearModel& model);

}  // namespace stabletree
