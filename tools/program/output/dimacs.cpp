#include "tools/program/output/dimacs.hpp"

#include "core/sat/tree_solver.hpp"

namespace stabletree::cli {
namespace {

void write_clauses(OutputFile& file, const sat::Formula& formula) {
  file.write(
      "c A relaxation of: the graph has a conflict-free spanning tree, rooted at its first vertex.\n"
      "c For edge i, from 0: variable 3i+1 says that it is chosen, 3i+2 that its first end takes the second "
      "as\n"
      "c parent, and 3i+3 the reverse. Each clause of arcs alone lists those that leave a set without the "
      "root.\n");
  file.print("p cnf {} {}\n", formula.variable_count(), std::ranges::count(formula.literals(), 0));
  for (const sat::Literal literal : formula.literals())
    file.print("{}{}", literal, literal == 0 ? '\n' : ' ');
}

void write_drat(OutputFile& file, std::string_view binary) {
  bool refuted = false;
  for (std::size_t next = 0; next < binary.size() && !refuted;) {
    const bool deleted = binary[next++] == 'd';
    refuted = !deleted && binary[next] == 0;
    if (deleted) file.write("d ");
    for (std::uint64_t code = 0, shift = 0; binary[next] != 0; ++next) {
      const auto byte = static_cast<std::uint8_t>(binary[next]);
      code |= std::uint64_t{byte & 0x7FU} << std::exchange(shift, byte < 0x80 ? 0 : shift + 7);
      if (byte >= 0x80) continue;
      file.print("{}{} ", code % 2 == 1 ? "-" : "", code / 2);
      code = 0;
    }
    file.write("0\n");
    ++next;
  }
  if (!refuted) file.write("0\n");
}

}  // namespace

void write_dimacs(const Instance& instance, OutputFile& formula, OutputFile* proof, Budget& budget) {
  sat::Minor whole{graph_of(instance), instance.conflicts};
  if (proof == nullptr) return write_clauses(formula, sat::Formula(whole, false));
  sat::TreeSolver solver(whole, {.proving = true});
  const sat::Answer answer = solver.solve(budget);
  if (answer == sat::Answer::tree)
    throw Error("convert: the instance has a conflict-free spanning tree, so there is no refutation");
  if (answer == sat::Answer::unknown) throw Error("convert: no refutation was found within the time limit");
  write_clauses(formula, solver.formula());
  write_drat(*proof, solver.clauses().proof());
}

}  // namespace stabletree::cli
