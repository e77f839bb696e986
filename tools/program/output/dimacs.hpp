#pragma once

#include "core/io/bytes/output_file.hpp"
#include "core/support/budget.hpp"
#include "stabletree/instance.hpp"

namespace stabletree::cli {

/// Writes the formula of core/sat/formula.hpp for the whole instance, in DIMACS. With a `proof`, it first
/// refutes that, adds the cuts that were needed, and writes the refutation in DRAT. Throws `Error` if there
/// is a tree, or the budget ends.
void write_dimacs(const Instance& instance, OutputFile& formula, OutputFile* proof, Budget& budget);

}  // namespace stabletree::cli
