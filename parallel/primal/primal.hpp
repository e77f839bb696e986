#pragma once

#include <memory>
#include <vector>

#include "core/heuristic/local_search.hpp"
#include "core/linear/parent_program.hpp"
#include "core/linear/subgradient/relax_and_cut.hpp"
#include "parallel/primal/region_search.hpp"
#include "parallel/run/run.hpp"
#include "parallel/search/workspaces.hpp"

namespace stabletree {

/// Looks for light trees, with one searcher for each thread, and offers them to the run.
class Primal {
 public:
  explicit Primal(Run run);

  /// Repairs the tree that these Lagrangean costs suggest, and steers later searches by them.
  void follow(std::span<const Cost> costs, Budget& budget);

  /// Takes the solution of a linear program with {0,½}-cuts. Conflicts are then local, so regions improve the
  /// tree.
  void agree_with(std::span<const double> x) { x_.assign(x.begin(), x.end()); }

  /// Assembles a tree from the cheapest one under these costs, in parallel: much quicker, and heavier.
  void assemble(std::span<const Cost> costs, Budget& budget) const;

  /// Whichever of those two is quick at the problem's size.
  void find_tree(std::span<const Cost> costs, Budget& budget) {
    run_.route().linear_program ? follow(costs, budget) : assemble(costs, budget);
  }

  /// Rounds a copy of the parent program, with more effort at each call.
  void round(const ParentProgram& program, Budget& budget);

  /// Dives from the relaxation, with more effort at each call, and goes on by regions and local search.
  void dive_from(RelaxAndCut relaxation, Budget& whole);

  /// Spends about `work` on local search, and with `exact` on solving neighbourhoods of the best tree.
  void improve(Work work, bool exact, Budget& budget);

 private:
  struct Searcher {
    Searcher(const Problem& problem, std::uint64_t seed) : local(problem, seed), random(seed) {}

    LocalSearch local;
    Random random;
    double released = 20;  // grows while neighbourhoods are solved in time
  };

  void improve_by_regions(Work work, Budget& budget);
  void search_locally(Work work, Budget& budget);
  void search_nearby(Searcher& searcher, Budget& budget);

  const Run run_;
  std::vector<Cost> costs_;
  std::vector<double> x_;
  std::vector<std::unique_ptr<Searcher>> searchers_;
  Workspaces workspaces_;
  Random dive_seeds_;
  double dive_effort_;
  double rounding_effort_ = 1;
  std::optional<RegionSearch> regions_;
  double region_share_ = 0.8;  // of the work that improves a large tree; the rest is local search
  bool regions_gained_ = false;
};

}  // namespace stabletree
