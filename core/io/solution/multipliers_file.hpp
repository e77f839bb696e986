#pragma once

#include <span>
#include <vector>

#include "core/io/bytes/output_file.hpp"
#include "core/io/bytes/source.hpp"
#include "stabletree/instance.hpp"

namespace stabletree {

/// One finite multiplier for each edge of the instance, from lines `u v value` or a table, in any order.
/// Throws `Error`.
std::vector<double> parse_multipliers(Source source, const Instance& instance);

/// Writes a table if the instance has names. Reading the file back gives the same doubles.
void write_multipliers(OutputFile& file, const Instance& instance, std::span<const double> multipliers);

}  // namespace stabletree
