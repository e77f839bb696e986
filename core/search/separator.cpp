#include "core/search/separator.hpp"

#include <algorithm>
#include <cmath>

#include "core/rows/collect.hpp"
#include "core/rows/zero_half.hpp"

namespace stabletree {
namespace {

// At a node, the search for cycles takes many from each of a few edges. A round of cutting planes can afford
// more edges, which gives more varied cycles.
struct CycleEffort {
  double source_share;
  std::size_t cycles;
  std::size_t reach;
};
constexpr std::array<CycleEffort, 3> cycle_efforts{{{0.04, 6, 60}, {0.4, 2, 60}, {1, 2, 400}}};
constexpr double longest_quick_conflict = 0.4;

// How often the search for {0,½}-cuts looks at each row.
constexpr double cut_effort = 4;

enum RowSource : std::size_t { cliques, cycles, subtours, family_count };
constexpr std::size_t steps_per_work = 200;

}  // namespace

Work Separator::separate(const SearchSpace& space, Subproblem& subproblem, const Separation& effort,
                         Random& random) {
  LinearProgram& program = subproblem.program;
  const InducedConflicts conflicts{*space.conflicts, subproblem.free, subproblem.source, subproblem.local};
  const bool pairs_only = effort.family == RowFamily::pairs;
  cliques_.scan(conflicts, program.x);
  std::size_t steps = program.x.size() * subproblem.free.size() / 4 + pairs().size();
  const auto separate_family = [&](std::size_t family, Rows& rows) -> std::size_t {
    if (family == subtours) {
      if (space.graph == nullptr) return 0;
      const std::size_t quick =
          subtours_.separate_quickly(subproblem.graph, program.x, effort.violation, rows);
      return quick + (effort.depth == Separation::thorough
                          ? subtours_.separate_exactly(subproblem.graph, program.x, effort.violation, rows,
                                                       effort.violation / 2)
                          : 0);
    }
    if (family == cycles) return pairs_only ? 0 : separate_cycles(program, effort, random, rows);
    if (!pairs_only) return cliques_.separate(conflicts, program.x, effort.violation, program.x.size(), rows);
    for (const auto [a, b] : pairs()) {
      if (program.x[a] + program.x[b] > 1 + effort.violation)
        rows.add(RowKind::conflict, std::array{a, b}, 1);
    }
    return 0;
  };
  steps += collect_rows(loop_, family_count, loop_ ? std::size_t{1} : family_count, program.rows,
                        [&](std::size_t begin, std::size_t end, Rows& rows) {
                          std::size_t taken = 0;
                          for (std::size_t family = begin; family < end; ++family)
                            taken += separate_family(family, rows);
                          return taken;
                        });
  return 1 + steps / steps_per_work;
}

Work Separator::separate_zero_half(const SearchSpace& space, Subproblem& subproblem, StepId step,
                                   Random& random) {
  LinearProgram& program = subproblem.program;
  const InducedConflicts conflicts{*space.conflicts, subproblem.free, subproblem.source, subproblem.local};
  tight_rows_ = program.rows;
  std::size_t steps = cliques_.separate(conflicts, program.x, -tight_slack, program.x.size(), tight_rows_);
  steps += subtours_.list_tight(subproblem.graph, program.x, tight_slack, most_tight_vertices, tight_rows_);
  ZeroHalfCuts cuts = stabletree::separate_zero_half(tight_rows_, program.x, least_cut_violation, cut_effort,
                                                     random.next(), loop_ ? loop_ : serial_loop);
  for (std::size_t i = 0; i < cuts.rows.size(); ++i) {
    const Row& cut = cuts.rows[i];
    if (!program.rows.add(cut, cuts.rows.members(cut))) continue;
    program.rows[program.rows.size() - 1].label =
        space.proof.add_cut(step, cuts.rows, cut, tight_rows_, cuts.parts[i], subproblem.source);
  }
  return 1 + (steps + cuts.steps) / steps_per_work;
}

std::size_t Separator::separate_cycles(const LinearProgram& program, const Separation& effort, Random& random,
                                       Rows& rows) {
  // An odd cycle is a {0,½}-cut too, so where those are sought a quick look is enough.
  const Separation::Depth depth = effort.family == RowFamily::zero_half ? Separation::quick : effort.depth;
  const bool thorough = depth == Separation::thorough;
  const auto [source_share, most_cycles, reach] = cycle_efforts[depth];
  tight_.build(pairs(), program.x, thorough ? 1 : longest_quick_conflict);
  sources_.clear();
  for (const EdgeId edge : program.edges()) {
    // Every violated cycle has a member above a third.
    if (program.x[edge] > 1.0 / 3 && tight_.arcs(edge).size() >= 2) sources_.push_back(edge);
  }
  random.shuffle(std::span(sources_));
  sources_.resize(static_cast<std::size_t>(std::ceil(source_share * static_cast<double>(sources_.size()))));
  return pairs().size() +
         3 * cycles_.separate(tight_, sources_, {effort.violation, most_cycles, reach}, rows);
}

}  // namespace stabletree
